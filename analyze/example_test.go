package analyze_test

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// This judges a stream of TCP segments, in which a PCE creates an LSP without a
// name and the PCC refuses it with the wrong code.
func Example() {
	capture := fixtures.NewCapture()
	session := capture.Connect("192.0.2.1", "192.0.2.100")
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate))
	session.Open(open, open)
	session.Sync()
	session.PCE.Send(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin), pcep.ERO(pcep.Hops("192.0.2.9")...)))
	session.PCC.Send(pcep.Error(pcep.SRP(1), pcep.Code(24, 1)))

	analyzer := analyze.New(analyze.DefaultOptions())
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	for _, segment := range capture.Segments() {
		assembler.Add(&segment)
	}
	assembler.Flush()

	for _, f := range analyzer.Result().Findings {
		fmt.Printf("frame %d: %s %s by the %s (%v)\n", f.Frame.Number, f.Severity, f.Rule.ID, f.Session.Role(f.Offender), f.Citation)
	}
	// Output:
	// frame 14: error initiate-name-missing by the pce (RFC 8281 §5.3)
	// frame 16: error error-code-wrong by the pcc (RFC 8281 §5.3)
}
