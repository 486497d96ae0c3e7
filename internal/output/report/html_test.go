package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present/page"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

const visibleRules = `[...document.querySelectorAll(".finding")].filter(e => e.checkVisibility()).map(e => e.dataset.rule)`

func (b *browser) filterBy(text string) {
	b.eval(`(filter.focus(), filter.select(), document.execCommand("delete"))`)
	b.call("Input.insertText", parameters{"text": text}, nil)
}

func TestHTMLInChromium(t *testing.T) {
	b := startBrowser(t)

	b.open(savedReport(t, HTML, check(t, gate.Policy{}, demo())))
	b.want(`verdict.innerText`, "FAIL")
	b.eval(`expand.click()`)
	b.want(`document.querySelectorAll(".finding:not([open])").length`, "0")
	b.want(`document.documentElement.scrollWidth <= innerWidth`, "true")
	b.wantQuiet()

	b.open(savedReport(t, HTML, check(t, gate.Policy{}, lab(faultyCapture("lsp-3")))))
	const both = "ppag-1plus1-overflow,error-code-wrong"
	for text, want := range map[string]string{"code-wrong": "error-code-wrong", "LSP-3 8745": both, "frame 2": "", "frame 18": both, "PCE cause,": "error-code-wrong", "(": both, "nowhere": "", "": both} {
		b.filterBy(text)
		b.want(visibleRules, want)
	}
	b.eval(`document.getElementById("rule-ppag-1plus1-overflow").click()`)
	b.want(visibleRules, "ppag-1plus1-overflow")
	b.filterBy("")
	b.eval(`(side.value = "pce", side.dispatchEvent(new Event("input", {bubbles: true})))`)
	b.want(visibleRules, "error-code-wrong")
	b.eval(`dispatchEvent(new Event("beforeprint"))`)
	b.want(`document.querySelectorAll(".finding[open]").length`, "1")
	b.wantQuiet()

	b.open(savedReport(t, HTML, check(t, gate.Policy{}, lab(manyFaults(25, "lsp-3")))))
	b.eval(`dispatchEvent(new Event("beforeprint"))`)
	b.call("Emulation.setEmulatedMedia", parameters{"media": "print"}, nil)
	b.want(visibleRules+".length", "40")
	b.want(`document.querySelector(".print-note").innerText.startsWith("10 more")`, "true")
	b.call("Emulation.setEmulatedMedia", parameters{"media": ""}, nil)
	b.eval(`document.querySelector(".index a").click()`)
	b.want(visibleRules+".length", "25")
	b.wantQuiet()

	// The page must be harmless by itself, not thanks to its content security policy.
	b.call("Page.setBypassCSP", parameters{"enabled": true}, nil)
	name := `"><img src=x onerror="window.ran=1">` + awkwardName
	b.open(savedReport(t, HTML, check(t, gate.Policy{}, named("</title>"+name, faultyCapture(awkwardName).Pcap()), lab(faultyCapture(name)))))
	b.want(`[window.ran, document.scripts.length, document.images.length]`, ",1,0")
	b.want(`document.querySelector(".finding").innerText.includes("<script>window.ran=1</script>")`, "true")
	b.wantQuiet()
}

func TestHTMLShowsEveryFindingOfEveryFixture(t *testing.T) {
	eachFixture(t, func(t *testing.T, r *Report) {
		html := render(t, HTML, r)
		if got := strings.Count(html, `<tr class="own">`); got != len(r.Result.Findings) {
			t.Errorf("%d of %d findings are on their ladder", got, len(r.Result.Findings))
		}
		if strings.Count(html, "<script") != 1 || strings.Contains(html, "ZgotmplZ") {
			t.Error("the page has a second script, or a value that the template refused")
		}
	})
}

func TestLadder(t *testing.T) {
	c := fixtures.NewCapture()
	s := pair(c, pcc)
	other := pair(c, "192.0.2.2")
	for range 5 {
		s.PCC.Send(pcep.Keepalive())
		other.PCC.Send(pcep.Keepalive())
	}
	overflow(s, "lsp-3")
	reset := s.PCE.Reset()
	r := check(t, gate.Policy{}, lab(c))

	atReset := &analyze.Finding{Session: r.Result.Sessions[0], Place: analyze.Place{Frame: reassembly.Frame{Number: reset}}}
	atReset.Evidence = []analyze.Evidence{{Label: "Start", Place: atReset.Session.Info().First}}
	excerpts, err := readExcerpts(r.Recording, []*analyze.Finding{atReset})
	must(t, err)
	got := convert(excerpts.ladder(atReset, new(dissect.Decoder), nil).Rungs, func(r page.Rung) string {
		return strings.Join(strings.Fields(fmt.Sprintln(r.From, r.Label, readable.Shorten(r.Detail, 18), r.Tag)), " ")
	})
	want := []string{"left Open Start", "10 other messages", "left Keepalive", `left PCRpt "lsp-3"`, "right PCErr 26/9 (Tunnel ID o…", "TCP segment, no w… Finding"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDecodedMessageMarksTheFieldAndStaysSmall(t *testing.T) {
	objects := slices.Repeat([]pcep.Object{pcep.Bandwidth(1)}, 2000)
	data := pcep.Report(append(objects, pcep.SRP(0x01020304))...)
	got := decodeMessage(new(dissect.Decoder), "frame 1", data, dissect.Span{Offset: len(data) - 4, Length: 4}, nil)
	marked := func(runs []run) (text string) {
		for _, r := range runs {
			if r.Marked {
				text += r.Text
			}
		}
		return text
	}
	last := got.Objects[len(got.Objects)-1]
	if len(got.Objects) != maxShownObjects || got.Omitted == "" || got.Objects[0].Open || !last.Open {
		t.Errorf("%d objects are shown; the last is %+v", len(got.Objects), last)
	}
	if field, hex := marked(last.Fields), marked(got.Hex); !strings.HasSuffix(field, ": 16909060\n") || strings.Count(field, "\n") != 1 || hex != "01 02 03 04" {
		t.Errorf("marked %q and %q", field, hex)
	}
}

func TestGroupDrawingShowsWhatIsWrong(t *testing.T) {
	c := fixtures.NewCapture()
	s := pair(c, pcc)
	s.PCC.Send(member(2, "lsp-2", pcep.Protecting(pcep.OnePlusOne), "198.51.100.2", "198.51.100.1", "192.0.2.9").Report(0))
	overflow(s, "lsp-3")
	drawings, _ := check(t, gate.Policy{}, lab(c)).drawGroups()
	got := convert(drawings[0].Lanes, func(l lane) string {
		return fmt.Sprintln(l.Name, l.Role, l.Breaks, convert(l.Hops, func(h hop) bool { return h.Shared }))
	})
	want := []string{"lsp-1 working  [true]\n", "lsp-3 working ppag-1plus1-overflow [false]\n", "lsp-2 protection  [false true]\n"}
	if !slices.Equal(got, want) || drawings[0].Tail != "192.0.2.9" {
		t.Errorf("got %q to %s, want %q", got, drawings[0].Tail, want)
	}
}
