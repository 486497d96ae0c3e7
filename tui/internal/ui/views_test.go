package ui_test

import (
	"testing"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestMessagesOpensFirstUnderTheVerdict(t *testing.T) {
	open(t, lab()).
		sees("FAIL lab.pcap ✗ 2 errors 12 messages 1 session 27 packets 0 dropped", `12 0.008 192.0.2.1 PCC→PCE PCRpt "gold", up`, "? help q quit").
		seesLit(`1 Messages › 4 0.000 192.0.2.1 PCC→PCE Open`)
}

func TestOneKeyReachesTheGuiltyFieldAndItsBytes(t *testing.T) {
	open(t, lab()).press("n").
		sees(`✗ ppag-1plus1-overflow PCC: "extra" is a second working LSP`, "›✗ ▾ PATH-PROTECTION-ASSOCIATION-GROUP").
		seesLit(`›✗ 24 .* 00 26 00 04 20 00 00 00$`).
		press("n").sees("✗ error-code-wrong PCE:").seesLit(`›✗ 26 `).
		press("n").sees("Went round").seesLit(`›✗ 24 `).
		press("N").seesLit(`›✗ 26 `)
}

func TestFooterOffersTheErrorWhenANoteComesFirst(t *testing.T) {
	c := fixtures.NewCapture()
	s := connect(c)
	s.Sync()
	s.PCC.Send(pcep.Report(pcep.LSP(1, pcep.Up, pcep.Name("a"), pcep.Identifiers(router, tailEnd, 1, 1)).WithP(), pcep.ERO()))
	s.PCC.Send(pcep.Notify(pcep.Notification(1, 1).Patch(3, 40)))
	open(t, c.Pcap()).sees("e next error").press("e").sees("✗ message-malformed", "[malformed:")
	open(t, lab()).lacks("next error")
}

func TestSelectedFieldLightsItsBytes(t *testing.T) {
	u := open(t, lab()).answer(":", "18").press("Enter j")
	u.seesLit(`SRP SRP-ID 1 .*00 00 00 00 00 00 00 01|21 10 00 0c.*SRP SRP-ID 1`)
	u.lacks("SRP-ID: 1").press("Right").sees("SRP-ID: 1").press("Left").lacks("SRP-ID: 1")
	u.press("x G").seesLit(`Prefix length: 32 .*20|20 .*Prefix length: 32`)
}

func TestFindingsExplainAndLeadToTheField(t *testing.T) {
	u := open(t, lab()).press("2").
		sees("Offender PCC 192.0.2.1, session 1, frame 24", "Citation RFC 8745 §4.5", "Required answer PCErr 26/10", "Observed answer PCErr 26/9", "frame 12")
	u.press("Tab G").sees("Usual cause")
	u.press("Esc Enter").seesLit(`1 Messages .*PATH-PROTECTION-ASSOCIATION-GROUP`)
	u.press("Esc").seesLit(`2 Findings ›✗ 24`)
}

func TestRelatedFramesGoRound(t *testing.T) {
	u := open(t, lab()).press("2 r").sees("→ Other member").seesLit(`› 12 `)
	u.press("r").sees("→ Answer").seesLit(`›✗ 26 `)
	u.press("r").seesLit(`›✗ 24 `)
	u.answer(":", "18").press("r").sees("→ Answer").seesLit(`› 20 `)
}

func TestSessionsCompareTheTwoEnds(t *testing.T) {
	c := fixtures.NewCapture()
	s := c.Connect(router, controller)
	s.Open(pcep.Open(pcep.Stateful(pcep.CanUpdate)), pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate)))
	s.Sync(tunnel(1, "gold"))
	s.PCE.Send(tunnel(1, "gold").Update(1))
	c.Silence(248 * time.Millisecond)
	s.PCC.Send(tunnel(1, "gold").Report(1))
	open(t, c.Pcap()).press("3").sees("1 192.0.2.1 192.0.2.100 up 8 1 0", "PCC 192.0.2.1:4189 PCE 192.0.2.100:4189",
		"Keepalive, dead 30 s, 120 s 30 s, 120 s", "Instantiation (I) no yes", "Answer times 1 in 250 ms")
}

func TestLSPShowsSRLGsVendorDataAndItsInitiation(t *testing.T) {
	created := tunnel(5, "made").With(pcep.Create).Via(pcep.Hops("198.51.100.1")[0], pcep.SRLGs(9, 7), pcep.Hops(tailEnd)[0])
	created.Attributes = []pcep.Object{pcep.Vendor(2636, []byte{0xca, 0xfe, 0, 1})}
	c := fixtures.NewCapture()
	s := connect(c)
	s.Sync()
	s.PCE.Send(created.Initiate(1))
	s.PCC.Send(created.Report(1))
	open(t, c.Pcap()).press("4").sees("5 made up yes", "initiated by a PCE", "SRLGs 7, 9", "Juniper", "cafe0001", "History 3 steps").press("Enter").sees("asks to create it")
}

func TestProtectionMarksWhatStandsOut(t *testing.T) {
	u := open(t, fixtures.Demo()).press("5")
	u.sees("2 working, 1 protection", "LON-FRA-gold-work LON-FRA-gold-work2 LON-FRA-gold-protect ✗ ppag-1plus1-overflow").lacks("differs", "▲ shared")
	u.press("j").sees("├ 198.51.100.74 ▲ shared ├ 198.51.100.74 ▲ shared", "SRLG 4410 ▲ shared").lacks("192.0.2.5 ▲", "differs")
	u.press("j").sees("tunnel ID 21 tunnel ID 22 ✗ differs")
	u.press("Enter").seesLit(`4 LSPs .*PAR-MIL-video-protect`)
}

func TestFlowJoinsRequestsToAnswers(t *testing.T) {
	u := open(t, lab()).press("6").sees("PCC 192.0.2.1 PCE 192.0.2.100", "│◀─ PCUpd", "─│─┐ 20 0.016 │── PCRpt", "▶│◀┘ 2 ms")
	u.press("4 6").sees("gold in session 1", "of 4").lacks("spare", "Keepalive ─")
	u.press("o").sees("spare")
}

func TestFlowSaysWhenNoAnswerWasCaptured(t *testing.T) {
	c := fixtures.NewCapture()
	s := connect(c)
	s.Sync(tunnel(1, "gold"))
	s.PCE.Send(tunnel(1, "gold").Update(1))
	open(t, c.Pcap()).press("6 G").sees("│ no answer", "The capture has no answer to this.")
}

func TestTimeTravel(t *testing.T) {
	u := open(t, lab()).answer(":", "14").press("4").sees("gold down", "3 extra")
	u.press("t").sees("Time travel: as of frame 14", "gold up yes 198.51.100.1").lacks("extra")
	u.press("<").sees("as of frame 12").lacks("spare")
	u.press("> > > >").sees("as of frame 20", "gold up yes 198.51.100.77")
	u.press("5").sees("1 working, 1 protection").lacks("ppag-1plus1-overflow")
	u.press("3").sees("192.0.2.100 up 9 2 1")
	u.press("1 g 4").sees("There were no LSPs at this moment.")
	u.press("t").sees("gold down", "3 extra").lacks("Time travel:")
}

func TestTimeTravelShowsAnLSPSinceRemoved(t *testing.T) {
	c := fixtures.NewCapture()
	s := connect(c)
	s.Sync(tunnel(1, "gone"))
	s.PCC.Send(tunnel(1, "gone").With(pcep.Remove).Report(0))
	open(t, c.Pcap()).press("G k 4").sees("There are no LSPs.").press("t").sees("1 gone up")
}

func TestFilter(t *testing.T) {
	u := open(t, lab()).answer("f", `plsp_id == 1 && from == "pcc"`).sees("Showing 3 of 12").lacks("PCUpd", "spare")
	u.press("6").sees("Showing 3 of 12").lacks("PCUpd")
	u.press("2 Enter").sees("The filter hides frame 24").lacks("Showing")
	u.press("Esc 1").sees("Showing 3 of 12")
	u.answer("f", "plsp_id == 99").sees("No message matches the filter.")
	u.press("Esc").sees("PCUpd").lacks("Showing")
}

func TestBadFilterPointsAtItsMistakeAndListsTheFields(t *testing.T) {
	u := open(t, lab()).answer("f", `sync && plspid == 3`).sees(`there is no field "plspid"; did you mean plsp_id?`, "srp_id request_id")
	arrow, above := u.find("↓")
	if x, y := u.find("plspid =="); x != arrow || y != above+1 {
		t.Errorf("the arrow is at %d,%d and the mistake at %d,%d", arrow, above, x, y)
	}
	u.press("Ctrl-U p l Tab").sees("Filter: plsp_id").lacks("✗ there")
	u.press("Esc").lacks("Filter:", "Showing")
}

func TestHideKeepalives(t *testing.T) {
	open(t, lab()).press("K").sees("Showing 10 of 12, Keepalives hidden").lacks("PCE Keepalive").press("K").sees("PCE Keepalive")
}

func TestSearchLooksInsideMessagesAndInEveryView(t *testing.T) {
	u := open(t, lab()).answer("/", "198.51.100.77").seesLit(`› 18 `).sees("Address: 198.51.100.77")
	u.press("n").seesLit(`› 20 `).press("N N").seesLit(`› 22 `)
	u.answer("/", "nowhere").sees(`Nothing in Messages has "nowhere".`)
	u.press("4").answer("/", "SPARE").seesLit(`2 spare`)
}

func TestMouse(t *testing.T) {
	u := open(t, lab())
	click := func(text string) {
		x, y := u.find(text)
		u.Mouse(x, y, tcell.ButtonPrimary)
	}
	click(`"spare"`)
	u.seesLit(`› 14 `)
	u.Mouse(5, 5, tcell.WheelDown)
	u.seesLit(`› 20 `)
	click("Groups")
	u.seesLit("5 Groups")
	click("? help")
	u.sees("Find the fault")
}

func TestHelpOpensAndCloses(t *testing.T) {
	open(t, lab()).press("?").sees("Next or previous finding").press("G").sees("q Ctrl-C Quit").press("Esc").sees("1 Messages")
}

func TestNamesFromTheWireStayText(t *testing.T) {
	c := fixtures.NewCapture()
	connect(c).Sync(tunnel(1, "[red]a\x1b[2J\u202e日本").In(pcep.Association(1, 7, router, pcep.Working(pcep.OnePlusOne))))
	u := open(t, c.Pcap())
	for _, view := range []string{"1", "4", "5", "6"} {
		u.press(view).sees(`[red]a\x1b[2J\u202e日本`).lacks("\x1b", "\u202e")
	}
}

func TestNoColourKeepsEverySign(t *testing.T) {
	t.Setenv("NO_COLOR", "1")
	u := open(t, lab()).press("n").seesLit(`FAIL .*›✗ 24 .*00 26 00 04`)
	coloured := u.screen().TextWhere(func(style tcell.Style) bool {
		ink, paper, _ := style.Decompose()
		return ink.Valid() || paper.Valid()
	})
	if squeeze(coloured) != "" {
		t.Errorf("this has colour:\n%s", coloured)
	}
}

func TestResizeKeepsThePlace(t *testing.T) {
	u := open(t, lab()).press("n")
	u.Resize(20, 5)
	u.sees("too small")
	u.Resize(160, 45)
	u.sees("UTC").seesLit(`›✗ 24 `)
}

func TestCaptureWithoutPCEPSaysWhy(t *testing.T) {
	u := open(t, fixtures.NewCapture().Pcap())
	for _, view := range []string{"1", "2", "3", "4", "5", "6", "7"} {
		u.press(view).sees("INCONCLUSIVE", "No PCEP message in lab.pcap.")
	}
}
