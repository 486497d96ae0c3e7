package cli

import (
	"bytes"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/bare"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestABarePCErrNamesNoRole(t *testing.T) {
	for _, code := range [][2]uint8{{1, 1}, {1, 4}, {8, 0}, {19, 6}, {26, 10}} {
		var out bytes.Buffer
		printer := dump.NewPrinter(&out, dump.Options{Bare: true})
		newLoneJudge(printer, analyze.DefaultOptions()).print(bare.Message{Data: pcep.Error(pcep.Code(code[0], code[1]))})
		if err := printer.Close(); err != nil {
			t.Fatal(err)
		}
		if text := out.String(); !strings.Contains(text, "The sender sent") || strings.Contains(text, "he PCC") || strings.Contains(text, "he PCE ") {
			t.Errorf("want the sender, and no role:\n%s", text)
		}
	}
}

func TestABareMessageNamesItsPolicy(t *testing.T) {
	var out bytes.Buffer
	printer := dump.NewPrinter(&out, dump.Options{Bare: true})
	report := pcep.Report(pcep.LSP(1, 0, pcepext.BindingLabel(24001)), pcepext.Policy("192.0.2.1", 7, "192.0.2.9"), pcep.ERO())
	newLoneJudge(printer, analyze.DefaultOptions()).print(bare.Message{Data: report})
	if err := printer.Close(); err != nil || !strings.Contains(out.String(), "colour 7 to 192.0.2.9, preference 100, binding SID 24001, empty path") {
		t.Errorf("got %v and\n%s", err, &out)
	}
}
