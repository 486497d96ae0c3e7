package analyze

import "github.com/pcepdump/pcepdump/dissect"

var initiatedAttributeRules = []*Rule{initiateAttributesDiffer}

// askedAttributes is the part of an instantiation that its report can be compared with.
type askedAttributes struct {
	bandwidth      float32
	setup, holding uint8
	hasLSPA        bool
}

func attributesOf(entry *dissect.LSPEntry) (asked askedAttributes) {
	if bandwidth := entry.Intended.Bandwidth; bandwidth != nil {
		asked.bandwidth = bandwidth.BytesPerSecond
	}
	if lspa := entry.Intended.LSPA; lspa != nil {
		asked.setup, asked.holding, asked.hasLSPA = lspa.SetupPriority, lspa.HoldingPriority, true
	}
	return asked
}

// reflects allows for a PCC that keeps bandwidth in whole kilobits, or rounds it.
func reflects(reported *dissect.Bandwidth, asked float32) bool {
	const kilobit = 125
	tolerance := max(kilobit, asked/100)
	return reported != nil && reported.BytesPerSecond >= asked-tolerance && reported.BytesPerSecond <= asked+tolerance
}

var initiateAttributesDiffer = &Rule{
	ID: "initiate-attributes-differ", Citation: rfc("8281", "5.3"), Level: Must, Severity: Note,
	Summary: "A PCE-initiated LSP is reported without the bandwidth or priorities that were asked for",
	Meaning: "The PCC must use the attributes of the instantiation, and show them in its report. " +
		"The report that answers it is compared, if the LSP is up by then.",
	Why:        "The PCE counts on a reservation that may not exist.",
	UsualCause: "The PCC applies a template of its own, or leaves attributes out of its reports.",
	on:         onConfirmation, about: pceInitiated, repeat: habit,
	judge: func(c *check) {
		e, asked := c.entry, c.exchange.attributes
		if !c.confirmsCreation() || asked == (askedAttributes{}) || e.LSP.State != dissect.StateUp && e.LSP.State != dissect.StateActive {
			return
		}
		var missing string
		reported := attributesOf(e)
		switch {
		case asked.bandwidth > 0 && !reflects(e.Intended.Bandwidth, asked.bandwidth) && !reflects(e.Actual.Bandwidth, asked.bandwidth):
			missing = "bandwidth"
		case asked.hasLSPA && (!reported.hasLSPA || reported.setup != asked.setup || reported.holding != asked.holding):
			missing = "setup and holding priorities"
		}
		if c.breaks(missing != "") {
			c.blame(e.LSP.Span, "The first report of %s does not show the %s that the PCE asked for.", c.label, missing).because("Request", c.exchange.mark, "")
		}
	},
}
