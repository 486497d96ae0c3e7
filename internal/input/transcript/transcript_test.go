package transcript_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/reassembly"
)

const captures = "../../../fixtures/captures/"

type run struct {
	analyze.Result
	stats    intake.Stats
	packets  []capture.Packet
	messages []reassembly.Event
}

func judge(t *testing.T, file pipeline.File) *run {
	t.Helper()
	r, analyzer := new(run), analyze.New(analyze.DefaultOptions())
	var err error
	r.stats, err = pipeline.Run(t.Context(), pipeline.Input{Files: []pipeline.File{file}, KeepPackets: true}, func(b *pipeline.Batch) error {
		analyzer.HandleAll(b.Events)
		for _, p := range b.Packets {
			p.Data = bytes.Clone(p.Data)
			r.packets = append(r.packets, p)
		}
		for _, e := range b.Events {
			if e.Data = bytes.Clone(e.Data); e.Kind == reassembly.Message {
				r.messages = append(r.messages, e)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	r.Result = analyzer.Result()
	return r
}

func judgeText(t *testing.T, text string) *run {
	t.Helper()
	r := judge(t, pipeline.File{Name: "text", Reader: strings.NewReader(text)})
	if len(r.stats.Unread) > 0 {
		t.Errorf("unread: %q", r.stats.Unread)
	}
	return r
}

// faults leaves out the note that a PCErr was not judged.
func (r *run) faults(withPlace bool) (all []string) {
	for _, f := range r.Findings {
		if text := fmt.Sprint(f.Rule.ID, " by ", f.OffenderRole()); withPlace && f.Rule.ID != "error-reported" {
			all = append(all, fmt.Sprint(text, " in ", f.Frame.Noun(), " ", f.Frame.Number))
		} else if f.Rule.ID != "error-reported" {
			all = append(all, text)
		}
	}
	return all
}

// wantNoAccusation allows only the faults of the capture, also with no known offender.
func (r *run) wantNoAccusation(t *testing.T, form string, truth *run) {
	t.Helper()
	for _, f := range r.Findings {
		if f.Rule.ID != "error-reported" && !slices.ContainsFunc(truth.Findings, func(g *analyze.Finding) bool {
			// Only time shows that the PCE knew the name to be taken. The PCC is at fault either way.
			acceptedName := f.Rule.ID == "name-duplicate" && g.Rule.ID == "error-missing" && slices.Contains(g.Expected, dissect.ErrorCode{Type: 23, Value: 1})
			return (g.Rule == f.Rule || acceptedName) && (g.OffenderRole() == f.OffenderRole() || f.OffenderRole() == analyze.UnknownRole)
		}) {
			t.Errorf("%s: the capture has no %s by %s: %s", form, f.Rule.ID, f.OffenderRole(), f.Text)
		}
	}
}

func TestTextAccusesOnlyAsItsCaptureDoes(t *testing.T) {
	paths, _ := filepath.Glob(captures + "[ref]*/*.pcap")
	if len(paths) < 50 {
		t.Fatalf("only %d captures", len(paths))
	}
	for i, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			truth := judge(t, pipeline.File{Name: path})
			if len(truth.packets) != truth.stats.Packets || truth.stats.Snapped > 0 {
				t.Skip("it has other traffic, or cut packets")
			}
			// Each capture takes one of two forms that are alike, to keep the test short.
			timed := judgeText(t, each(truth.packets, [...]func(int, capture.Packet) string{tcpdump, ios}[i%2]))
			if got, want := timed.faults(true), truth.faults(true); !slices.Equal(got, want) {
				t.Errorf("a dump with times: got %q; want %q", got, want)
			}
			untimed := judgeText(t, each(truth.packets, [...]func(int, capture.Packet) string{tshark, iosXE}[i%2]))
			untimed.wantNoAccusation(t, "a dump without times", truth)

			all := truth.messages
			if len(truth.Sessions) != 1 || !truth.Sessions[0].Info().Complete {
				return
			}
			for form, text := range map[string]string{
				"a followed stream": [...]func([]reassembly.Event) string{followRaw, followHex}[i%2](all),
				"a log":             [...]func([]reassembly.Event) string{log, junos}[i%2](all),
				"no direction":      withoutDirection(all),
			} {
				r := judgeText(t, text)
				if r.wantNoAccusation(t, form, truth); r.Messages != truth.Messages {
					t.Errorf("%s: got %d messages; want %d", form, r.Messages, truth.Messages)
				}
			}
			oneWay := slices.DeleteFunc(slices.Clone(all), func(m reassembly.Event) bool { return int(m.From) == i%2 })
			if !strings.Contains(path, "fallback-after-26-11") { // docs/limits.md: it lacks the PCErr that refused a member
				judgeText(t, log(oneWay)).wantNoAccusation(t, "a log of one direction", truth)
			}
			quiet := slices.DeleteFunc(slices.Clone(all), func(m reassembly.Event) bool { return dissect.MessageType(m.Data[1]) == dissect.MessageKeepalive })
			judgeText(t, log(quiet)).wantNoAccusation(t, "a log without Keepalives", truth)
		})
	}
}

// The files are what tshark and tcpdump print for the capture.
func TestToolOutput(t *testing.T) {
	truth := judge(t, pipeline.File{Name: captures + "rules/ppag-overflow-wrong-code.pcap"})
	paths, _ := filepath.Glob("testdata/*.txt.gz")
	if len(paths) == 0 || len(truth.Findings) != 2 {
		t.Fatalf("%d files, %d findings", len(paths), len(truth.Findings))
	}
	for _, path := range paths {
		isDump := !strings.Contains(path, "follow")
		if r := judge(t, pipeline.File{Name: path}); !slices.Equal(r.faults(isDump), truth.faults(isDump)) || len(r.stats.Unread) > 0 {
			t.Errorf("%s: got %q, unread %q; want %q", path, r.faults(isDump), r.stats.Unread, truth.faults(isDump))
		}
	}
}

func TestALogIsJudgedAsASession(t *testing.T) {
	all := judge(t, pipeline.File{Name: captures + "rules/ppag-overflow-wrong-code.pcap"}).messages
	for text, want := range map[string][]string{
		log(all):              {"ppag-1plus1-overflow by pcc in line 40", "error-code-wrong by pce in line 49"},
		withoutDirection(all): {"ppag-1plus1-overflow by pcc in line 8"},
	} {
		if r := judgeText(t, text); !slices.Equal(r.faults(true), want) || len(r.Sessions) != 1 {
			t.Errorf("got %q in %d sessions; want %q", r.faults(true), len(r.Sessions), want)
		}
	}
}

func TestALogMayLeaveAnyMessageOut(t *testing.T) {
	for _, name := range []string{"rules/ppag-clean", "exchanges/p2mp-make-before-break", "exchanges/deletion-during-make-before-break"} {
		truth := judge(t, pipeline.File{Name: captures + name + ".pcap"})
		for i := range truth.messages {
			judgeText(t, log(slices.Delete(slices.Clone(truth.messages), i, i+1))).wantNoAccusation(t, fmt.Sprint(name, " without message ", i+1), truth)
		}
	}
}

func TestAFaultThatNeedsNoClockIsFound(t *testing.T) {
	for _, c := range []struct {
		capture, want string
		inLog         bool
	}{
		{"rules/update-not-delegated", "error-code-wrong by pcc", false}, // a log may lack the delegation
		{"rules/initiate-without-name-draft-code", "error-code-wrong by pcc", true},
		{"rules/initiate-name-in-use-accepted", "name-duplicate by pcc", false},
		{"operations/faulty-open-accepted", "error-missing by pcc", true},
	} {
		all := judge(t, pipeline.File{Name: captures + c.capture + ".pcap"}).messages
		texts := []string{followRaw(all), followHex(all)}
		if c.inLog {
			texts = append(texts, log(all))
		}
		for i, text := range texts {
			if got := judgeText(t, text).faults(false); !slices.Contains(got, c.want) {
				t.Errorf("%s, form %d: got %q; want %s", c.capture, i, got, c.want)
			}
		}
	}
}

func TestALoggedReportWhereAPCErrIsOwed(t *testing.T) {
	both, c := pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate)), fixtures.NewCapture()
	s := c.Connect("192.0.2.1", "192.0.2.100")
	s.Open(both, both)
	gold := pcep.Tunnel{PLSPID: 1, Name: "gold", Flags: pcep.Delegate, Source: "192.0.2.1", Destination: "192.0.2.9", TunnelID: 1, LSPID: 1}
	s.Sync(gold)
	s.PCE.Send(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate))) // with no ERO
	s.PCC.Send(gold.Report(1))
	all := judge(t, pipeline.File{Name: "lab.pcap", Reader: bytes.NewReader(c.Pcap())}).messages
	if got := judgeText(t, log(all)).faults(false); !slices.Contains(got, "error-missing by pcc") {
		t.Errorf("got %q", got)
	}
}

// Wireshark puts its mark before the sender's next bytes, and so after the peer's answer to the lost ones.
func TestAFollowedStreamMayLoseAnyMessage(t *testing.T) {
	for _, name := range []string{"rules/ppag-clean", "rules/initiate-life-cycle", "frr/pola-life-cycle"} {
		truth := judge(t, pipeline.File{Name: captures + name + ".pcap"})
		for i, lost := range truth.messages {
			rest := slices.Delete(slices.Clone(truth.messages), i, i+1)
			next := slices.IndexFunc(rest[i:], func(m reassembly.Event) bool { return m.From == lost.From })
			if next < 0 {
				continue // nothing marks it
			}
			lost.Data = fmt.Appendf(nil, "[%d bytes missing in capture file]\x00", len(lost.Data))
			judgeText(t, followRaw(slices.Insert(rest, i+next, lost))).wantNoAccusation(t, fmt.Sprint(name, " without message ", i+1), truth)
		}
	}
}

func TestSessionsOfALog(t *testing.T) {
	const (
		open   = "2001000c01100008201e7801"
		report = "200a0018 20100010 00001008 00110001 %x000000 07100004"
	)
	for name, c := range map[string]struct {
		lines    []string
		sessions int
	}{
		"two peers":       {[]string{"from 192.0.2.1: " + fmt.Sprintf(report, "a"), "from 192.0.2.2: " + fmt.Sprintf(report, "b")}, 2},
		"peers unnamed":   {[]string{"got " + open, "got " + open, "got " + fmt.Sprintf(report, "a"), "got " + fmt.Sprintf(report, "b")}, 2},
		"a part left out": {[]string{"got " + fmt.Sprintf(report, "a"), "...", "got " + fmt.Sprintf(report, "b")}, 1},
	} {
		r := judgeText(t, strings.Join(c.lines, "\n"))
		if len(r.Sessions) != c.sessions || strings.Contains(fmt.Sprint(r.faults(false)), "name-changed") {
			t.Errorf("%s: got %q in %d sessions", name, r.faults(false), len(r.Sessions))
		}
	}
	renamed := judgeText(t, "got "+fmt.Sprintf(report, "a")+"\ngot "+fmt.Sprintf(report, "b"))
	if !strings.Contains(fmt.Sprint(renamed.faults(false)), "name-changed") {
		t.Errorf("in one session: got %q", renamed.faults(false))
	}
}

func TestAFaultOfNoKnownSenderBlamesNoRole(t *testing.T) {
	r := judgeText(t, "200a000c2010000800000000\n20060004\n")
	if last := r.Findings[len(r.Findings)-1]; last.Frame.Number != 2 || last.OffenderRole() != analyze.UnknownRole || last.Session != r.Sessions[0] {
		t.Errorf("got %q", r.faults(true))
	}
}

func TestEveryCopyOfAFaultyMessageIsCounted(t *testing.T) {
	const lawful, faulty, copies = "2007000c0f10000800000001\n", "20070004\n", 300
	r, count := judgeText(t, strings.Repeat(lawful+lawful+faulty+faulty, copies)), 0
	for _, f := range r.Findings {
		count += f.Count
	}
	if r.Messages != 4*copies || count != 2*copies {
		t.Errorf("got %d faults in %d messages", count, r.Messages)
	}
}

func TestAFloodIsGivenUpAtItsLimit(t *testing.T) {
	for limit, line := range map[string]string{"20000 sessions": "sent 2001000c01100008201e7801\n", "50000 messages": "2005000c0c10000800000202\n"} {
		r := judge(t, pipeline.File{Name: "flood", Reader: strings.NewReader(strings.Repeat(line, 50_010))})
		if len(r.stats.Unread) != 1 || !strings.Contains(r.stats.Unread[0], limit) || r.Messages > 50_000 {
			t.Errorf("%d messages were judged, and %q does not name %s", r.Messages, r.stats.Unread, limit)
		}
	}
}

func TestARealLog(t *testing.T) {
	const path = "../../../../shared/outside/logs/odl-pcep-hex.txt"
	if _, err := os.Stat(path); err != nil {
		t.Skip(err)
	}
	if r := judge(t, pipeline.File{Name: path}); r.Messages != 6 || len(r.Sessions) != 1 || len(r.stats.Unread) > 0 {
		t.Errorf("got %d messages in %d sessions, unread %q", r.Messages, len(r.Sessions), r.stats.Unread)
	}
}
