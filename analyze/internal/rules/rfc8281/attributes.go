package rfc8281

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var attributesDiffer = &judge.Rule{
	ID: "initiate-attributes-differ", Section: "5.3", Level: judge.Must, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "A PCE-initiated LSP is reported without the bandwidth or priorities that were asked for",
	Meaning: "The PCC must use the attributes of the instantiation, and show them in its report. " +
		"The report that answers it is compared, if the LSP is up by then.",
	Why:        "The PCE counts on a reservation that may not exist.",
	UsualCause: "The PCC applies a template of its own, or leaves attributes out of its reports.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Created) {
		asked, reported := r.Answers.Attributes, track.AttributesOf(r.LSPEntry)
		if asked == (track.Attributes{}) || !track.IsUp(r.LSP.State) {
			return
		}
		var missing string
		switch {
		case asked.Bandwidth > 0 && !reflects(r.Intended.Bandwidth, asked.Bandwidth) && !reflects(r.Actual.Bandwidth, asked.Bandwidth):
			missing = "bandwidth"
		case asked.HasLSPA && (!reported.HasLSPA || reported.SetupPriority != asked.SetupPriority || reported.HoldingPriority != asked.HoldingPriority):
			missing = "setup and holding priorities"
		}
		if v.Breaks(missing != "") {
			v.Blame(r.LSP.Span, "The first report of %s does not show the %s that the PCE asked for.", r.Label, missing).Beside("Request", r.Answers.Mark)
		}
	}),
}

// reflects allows for a PCC that keeps bandwidth in whole kilobits, or rounds it.
func reflects(reported *dissect.Bandwidth, asked float32) bool {
	const kilobit = 125
	tolerance := max(kilobit, asked/100)
	return reported != nil && reported.BytesPerSecond >= asked-tolerance && reported.BytesPerSecond <= asked+tolerance
}
