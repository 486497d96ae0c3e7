package scorecard

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

func wantWithin(t *testing.T, text string, width int) {
	t.Helper()
	for line := range strings.SplitSeq(text, "\n") {
		if uniseg.StringWidth(line) > width || strings.HasSuffix(line, " ") {
			t.Errorf("wider than %d columns, or ends in a space: %q", width, line)
		}
	}
}

func TestTextTellsAFailure(t *testing.T) {
	text := render(t, Text, withNames(t, mixed(t, "gold")))
	wantAll(t, text,
		"  ✓ 5.3/create       A lawful message\n  ✗ 5.3/ero-missing  An instantiation without an ERO\n  ! 5.3/known ",
		"    and 1 inconclusive\n", "FAILED  rfc8281/5.3/ero-missing\n",
		"  Expected  PCErr 6/9 (ERO object missing)\n  Observed  PCErr 24/2 (Internal error)\n  Reaction  The device refused it.\n",
		"error-code-wrong  frame 13  PCC edge-1\n", "the PCC connects\n", "--Open------->  [set-up] keepalive 30 s",
		"     12    0.012  --PCInitiate->  [provocation] create \"gold\"", "     13    0.014  <-PCErr-------  24/2", "[probe] delete",
		"Remarks\n  The LSP gold is left.\n", "gold.pcapng")
	wantNone(t, text, "EXPECTED FAILURE", router)
	if !strings.HasSuffix(text, "\nFAIL  1 of 5 cases failed.\n") {
		t.Errorf("the verdict is not last:\n%s", text)
	}
}

func TestTextFitsItsWidth(t *testing.T) {
	r := mixed(t, "gold")
	wide := wrongCode(t, "2001:db8:1111:2222:3333:4444:5555:6666", strings.Repeat("路", 12))
	wide.Case.Title = strings.Repeat("a long title ", 12)
	r.Result.Outcomes, r.Full = append(r.Result.Outcomes, wide), true
	text := render(t, Text, r)
	wantWithin(t, text, fileWidth)

	var coloured strings.Builder
	if err := Write(&coloured, Text, r, present.Style{Colour: true, Width: fileWidth}); err != nil {
		t.Fatal(err)
	}
	if got := regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured.String(), ""); got != text || got == coloured.String() {
		t.Errorf("colour is absent, or changes the layout:\n%s", got)
	}
}

func TestManySkipsStayShort(t *testing.T) {
	r := reportOf(append(skips(100, "It has no groups."), plain("rfc8281/5.3/create", trial.Passed, "It may."))...)
	text := render(t, Text, r)
	wantAll(t, text, "  100  It has no groups.\n", "96 more", "PASS  1 case tested, and none failed.")
	if lines := strings.Count(text, "\n"); lines > 20 {
		t.Errorf("%d lines:\n%s", lines, text)
	}
	r.Full = true
	wantAll(t, render(t, Text, r), "  - 4.5/skip-99 ", "rfc8745/4.5/skip-99\n", "A lawful message\n      It may.\n")
}

func TestLongLadderKeepsWhatMatters(t *testing.T) {
	o := wrongCode(t, router, "gold")
	const keepalive, answer = 4, 7
	o.Ladder = slices.Insert(o.Ladder, answer, slices.Repeat(o.Ladder[keepalive:keepalive+1], 100)...)
	r := reportOf(o)
	wantAll(t, render(t, Text, r), "[provocation]", "90 other messages\n     13 ", "[probe]", "19/3")
	r.Full = true
	wantNone(t, render(t, Text, r), "other messages")
}

func TestExpectedPhrase(t *testing.T) {
	for want, o := range map[string]*trial.Outcome{
		"PCErr 24/any (LSP instantiation error) or 2/0 (Capability not supported)": {Expected: []dissect.ErrorCode{{Type: 24}, {Type: 2}}},

		"no PCErr, since the message is lawful": {Case: &trial.Case{}},
		"acceptance or a PCErr":                 {Case: &trial.Case{MayRefuse: true}},
		"no particular PCErr":                   {Case: &trial.Case{Breaks: "ero-missing"}},
	} {
		if got := expectedPhrase(o); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTextSaysWhyThereIsNoVerdict(t *testing.T) {
	wantAll(t, render(t, Text, reportOf()), "INCONCLUSIVE  No case was chosen.")
	wantAll(t, render(t, Text, reportOf(skips(2, "No.")...)), "INCONCLUSIVE  Every case was skipped")
	wantAll(t, render(t, Text, reportOf(plain("rfc5440/6/a", trial.Inconclusive, "It went away."))), "1  It went away.", "INCONCLUSIVE  1 of 1 case could")
}

func TestSurprisePassIsExplained(t *testing.T) {
	o := plain("rfc8281/5.3/create", trial.Passed, "")
	o.ExpectFailure()
	wantAll(t, render(t, Text, reportOf(o)), "FAILED  rfc8281/5.3/create\n", "Reason    It passed, though")
}
