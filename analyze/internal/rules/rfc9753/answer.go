package rfc9753

import (
	"fmt"
	"iter"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A constraint says which object of a request an object of its report stands for.
type constraint struct {
	class  dissect.ObjectClass
	metric dissect.MetricType
	bound  bool
}

func (c constraint) String() string {
	if c.class == dissect.ClassMetric {
		return fmt.Sprintf("METRIC (%s)", c.metric)
	}
	return c.class.String()
}

// constraintsOf yields the intended attributes of an entry, without those that state what the path has.
func constraintsOf(e *track.Relaxed) iter.Seq2[constraint, *dissect.ObjectHeader] {
	const existingBandwidth = 2
	return func(yield func(constraint, *dissect.ObjectHeader) bool) {
		metrics := map[constraint]bool{}
		for _, object := range e.Objects {
			h := object.Header()
			c, isIntended := constraint{class: h.Class}, false
			switch object := object.(type) {
			case *dissect.LSPA, *dissect.IRO, *dissect.XRO:
				isIntended = true
			case *dissect.Bandwidth:
				isIntended = object == e.Intended.Bandwidth && h.ObjectType != existingBandwidth
			case *dissect.Metric:
				c.metric, c.bound = object.Type, object.Bound
				isIntended = !object.Computed && (e.RRO == nil || h.Offset > e.RRO.Offset)
				if isIntended && e.Kind == track.Report { // only the first of a kind counts (RFC 5440 §7.8)
					isIntended, metrics[c] = !metrics[c], true
				}
			}
			if isIntended && !yield(c, h) {
				return
			}
		}
	}
}

// A marking is what a request says of a constraint.
type marking uint8

const (
	unclear marking = iota // absent, marked as ignored, or there twice as a METRIC or with different flags
	mandatory
	optional
)

// markings are those of one request.
type markings map[constraint]marking

func rememberRequest(_ *judge.Verdict, e *track.Relaxed) {
	if e.Kind != track.Update && e.Kind != track.Instantiation {
		return
	}
	for c, h := range constraintsOf(e) {
		asked := track.Note[markings](&e.ForAnswer)
		if *asked == nil {
			*asked = markings{}
		}
		marked := optional
		if h.Process {
			marked = mandatory
		}
		// The PCC must ignore a repeated METRIC (RFC 5440 §7.8), and may say so.
		if earlier, repeated := (*asked)[c]; h.Process && h.Ignore || repeated && (earlier != marked || c.class == dissect.ClassMetric) {
			marked = unclear
		}
		(*asked)[c] = marked
	}
}

// askedOf returns the markings of the request that a report accepts, or nil.
func askedOf(e *track.Relaxed) markings {
	if x := e.AcceptedRequest(); x != nil {
		if asked := track.Noted[markings](&x.Notes); asked != nil {
			return *asked
		}
	}
	return nil
}

var mandatoryIgnored = &judge.Rule{
	ID: "relax-mandatory-ignored", Section: "3.4", Level: judge.Must, Severity: judge.Error,
	Summary: "A PCC accepts a request, and marks a mandatory constraint as ignored",
	Meaning: "An object that has the P flag in a PCUpd or PCInitiate must be honoured, or the request refused with a PCErr of Error-Type 3 or 4. " +
		"It is flagged when the report returns that object with the I flag, and no later report or error within the answer window (--answer-window) says otherwise. A PCE may relax the constraints of a delegated LSP (§3.2.1.1).",
	Why:        "The LSP is set up without a constraint that the PCE relies on.",
	UsualCause: "The PCC treats every constraint that it does not support as optional.",
	Judge: judge.On(func(v *judge.Verdict, e *track.Relaxed) {
		asked := askedOf(e)
		if asked == nil {
			return
		}
		var claims objection
		for c, h := range constraintsOf(e) {
			if len(claims) < mostClaims && asked[c] == mandatory && v.Breaks(h.Ignore) {
				v.Given(claims.add(v, e, claim{c, iFlag, true})).Blame(h.Span, "The PCC reports %s with its %s marked as ignored; the request had the P flag on it.", e.Label, c).Beside("Request", e.Answers.Mark)
			}
		}
	}),
}

var pFlagNotEchoed = &judge.Rule{
	ID: "relax-p-flag-not-echoed", Section: "3.2.1.1", Level: judge.Must, Severity: judge.Warning,
	Summary: "The report of an update has another P flag on a constraint",
	Meaning: "A PCE may make a constraint of a delegated LSP mandatory or optional, and the PCC must report it so or refuse the update. " +
		"It is judged for LSPA, BANDWIDTH, IRO, XRO and each METRIC that is a bound. A later report within the answer window (--answer-window) may put it right.",
	Why:        "The two sides disagree on what may be relaxed, and a backup PCE learns the wrong one.",
	UsualCause: "The PCC reports the flags of its configuration.",
	Judge: judge.On(func(v *judge.Verdict, e *track.Relaxed) {
		asked := askedOf(e)
		if asked == nil || e.Answers.Kind != track.Update {
			return
		}
		var claims objection
		for c, h := range constraintsOf(e) {
			// Any other METRIC may be a cost in the update, and an objective in the report.
			if asked[c] == unclear || c.class == dissect.ClassMetric && !c.bound || h.Ignore && asked[c] == mandatory {
				continue
			}
			if len(claims) < mostClaims && v.Breaks(h.Process != (asked[c] == mandatory)) {
				state := map[bool]string{true: "set", false: "clear"}
				v.Given(claims.add(v, e, claim{c, pFlag, h.Process})).Blame(h.Span, "The PCC reports %s with the P flag of its %s %s; the update had it %s.", e.Label, c, state[h.Process], state[!h.Process]).Beside("Request", e.Answers.Mark)
			}
		}
	}),
}

type flag uint8

const (
	pFlag flag = iota
	iFlag
)

// A claim is what a report says by one flag of a constraint.
type claim struct {
	constraint constraint
	flag       flag
	set        bool
}

// disputes holds the claims that went against a request.
type disputes map[claim]*dispute

type dispute struct {
	// takenBack is the latest report that said otherwise.
	takenBack track.MessageID
	// path is the LSP ID of the latest report that made the claim.
	path uint16
}

// An objection is the claims of one report that go against its request.
// Each is the question whether the PCC has withdrawn it.
type objection []func() bool

// mostClaims is how many claims of one report are followed.
const mostClaims = 8

// add returns the proof that the PCC stands by the claim, and by none that came before it in the
// report. So a report has one finding, whichever of its claims are put right.
func (o *objection) add(v *judge.Verdict, e *track.Relaxed, c claim) *judge.Proof {
	all, l, first := track.Note[disputes](&e.Known.Notes), e.Known, e.At.Message
	if *all == nil {
		*all = disputes{}
	}
	if (*all)[c] == nil {
		(*all)[c] = &dispute{}
	}
	d, earlier := (*all)[c], *o
	d.path = e.PathID()
	// A P flag may be that of the old path, and the new one's reports may leave the object out (§3.3.2).
	withdrawn := func() bool { return d.takenBack > first || c.flag == pFlag && l.HasGivenUp(d.path) }
	*o = append(*o, withdrawn)
	return answers.NotPutRight(v, &e.PathEntry, func() bool {
		return withdrawn() || slices.ContainsFunc(earlier, func(withdrawn func() bool) bool { return !withdrawn() })
	})
}

func followDisputes(_ *judge.Verdict, e *track.Relaxed) {
	answers.FollowInterim(&e.PathEntry)
	if e.Kind != track.Report || e.Known == nil {
		return
	}
	if all := track.Noted[disputes](&e.Known.Notes); all != nil {
		for c, h := range constraintsOf(e) {
			all.takeBack(claim{c, pFlag, !h.Process}, e.At.Message)
			if d := (*all)[claim{c, pFlag, h.Process}]; d != nil && !e.LSP.Remove && !e.IsOfOldPath() {
				d.path = e.PathID()
			}
			if e.SRPID() != 0 { // the I flag means nothing otherwise (§3.3.2)
				all.takeBack(claim{c, iFlag, !h.Ignore}, e.At.Message)
			}
		}
	}
}

func (all disputes) takeBack(c claim, in track.MessageID) {
	if d := all[c]; d != nil {
		d.takenBack = in
	}
}
