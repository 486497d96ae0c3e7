// Package judge says what a rule is, and runs the rules on the tracker's facts.
//
// A [Rule] names the facts that it is about with [On], and gives each a [Verdict]:
// it passes, abstains for lack of evidence, or blames. The [Engine] does the rest:
// repetition, severities, waivers, and noting which PCErr the fault calls for.
//
//	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
//		if v.Knows(r.Alive) && v.Breaks(r.Known.Created && !r.LSP.Create) {
//			v.Blame(r.LSP.Span, "%s lacks the C flag.", r.Title()).Beside("Earlier report", r.Known.Last)
//		}
//	}),
package judge
