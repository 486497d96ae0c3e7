package rfc9933

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// hasSFlag returns the test of an Open for algorithms with one setup type.
func hasSFlag(setup dissect.SetupType) func(*track.Capabilities) bool {
	if setup == dissect.SetupSRv6 {
		return func(c *track.Capabilities) bool { return c.SRv6 != nil && c.SRv6.Algorithms }
	}
	return func(c *track.Capabilities) bool { return c.SR != nil && c.SR.Algorithms }
}

// agreedFor says whether the entry's LSP may have algorithms.
func agreedFor(e *track.PathEntry) track.Certainty {
	switch setup, known := setupOf(e); {
	case !known:
		return track.Unsure
	case !isSegmentRouting(setup):
		return track.No
	default:
		return e.Session.InBothOpens(hasSFlag(setup))
	}
}

// answersUnseenRequest reports a reply that may only repeat a path request which the capture lacks.
func answersUnseenRequest(v *judge.Verdict, e *track.PathEntry) bool {
	return e.Answers == nil && e.Message.Type == dissect.MessagePCRep && !v.Knows(e.Receiver.AllRequestsSeen())
}

var notNegotiated = &judge.Rule{
	ID: "algorithm-not-negotiated", Section: "5", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 33).Or(10, 11), Repeat: judge.OncePerSide, Unless: judge.Echoed,
	Summary: "An SR algorithm is used, and an Open lacks the S flag",
	Meaning: "The SR-ALGORITHM TLV and the A flag of a hop need the S flag in both Opens, in the capability of the LSP's setup type. " +
		"PCErr 19/33 (Attempted use of SR-Algorithm without advertised capability) is a correct answer, and is not required: the receiver may also ignore the TLV (§5.2).",
	Why:        "The peer refuses the path, or computes one without the constraint.",
	UsualCause: "Only one side supports flexible algorithms, or the flag is set for SR-MPLS and not for SRv6.",
	Judge: judge.On(func(v *judge.Verdict, e *track.AmongAlgorithms) {
		if hop, found := findSegment(e.PathEntry, func(_ dissect.Route, s segment) bool { return s.flagged }); found {
			if breaksAgreement(v, e, hop.setup) {
				blameUse(v, e, hop.setup, hop.Header().Span, fmt.Sprintf("has the A flag on the hop with %s", hop))
			}
		} else if e.Constraint != nil {
			if setup, known := setupOf(e.PathEntry); !v.Knows(known) {
				v.Allow()
			} else if isSegmentRouting(setup) && breaksAgreement(v, e, setup) {
				blameUse(v, e, setup, e.Constraint.Span, fmt.Sprintf("is constrained to algorithm %d", e.Constraint.Algorithm))
			}
		}
	}),
}

func breaksAgreement(v *judge.Verdict, e *track.AmongAlgorithms, setup dissect.SetupType) bool {
	agreed := e.Session.InBothOpens(hasSFlag(setup))
	if agreed == track.Unsure {
		v.Allow()
	}
	if !v.Refutes(agreed) {
		return false
	}
	if answersUnseenRequest(v, e.PathEntry) || e.Receiver.Supports(setup) == track.No { // the rules of RFC 8408 tell of the latter
		v.Excuse()
		return false
	}
	return true
}

func blameUse(v *judge.Verdict, e *track.AmongAlgorithms, setup dissect.SetupType, at dissect.Span, what string) {
	lacking := e.Lacking(hasSFlag(setup))
	v.Cause(setup.String()).Blame(at, "%s %s, and the %s's Open lacks the S flag for %s.", e.Subject(), what, lacking, setup).Beside("Open", lacking.Opening.Mark)
}

// notAdvertised disproves 19/33 for a request whose algorithms both Opens allow.
func notAdvertised(c *answers.Complaint) answers.Ground {
	if x := c.Named(); x != nil && !answers.OwedFor(x).ExpectsError {
		if asked := track.Noted[request](&x.Notes); asked != nil && asked.agreed {
			return answers.Ground{Disproof: "both Opens have the S flag for the request's setup type"}
		}
	}
	return answers.Ground{}
}

var setupTypeWrong = &judge.Rule{
	ID: "algorithm-without-sr", Section: "4.4", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 33).Or(19, 34), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SR-ALGORITHM TLV on an LSP that is not segment-routed",
	Meaning:    "The TLV may be used only with setup type 1 or 3.",
	Why:        "The constraint means nothing there, and the path does not keep to it.",
	UsualCause: "One template serves RSVP-TE and SR paths, or the PATH-SETUP-TYPE TLV is left out.",
	Judge: judge.On(func(v *judge.Verdict, e *track.AmongAlgorithms) {
		if e.Constraint == nil {
			v.RightAgain()
			return
		}
		switch setup, known := setupOf(e.PathEntry); {
		case !v.Knows(known), !v.Breaks(!isSegmentRouting(setup)), answersUnseenRequest(v, e.PathEntry):
		default:
			v.Blame(e.Constraint.Span, "%s is constrained to SR algorithm %d, and its setup type is %s.", e.Subject(), e.Constraint.Algorithm, setup)
		}
	}),
}

var fieldMissing = &judge.Rule{
	ID: "algorithm-field-missing", Section: "5.1.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 11),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary: "An SR hop has the A flag, and ends before its algorithm",
	Meaning: "The flag adds 4 bytes to the hop. It is judged where both Opens have the S flag, since the bit was unassigned before this RFC. " +
		"The 4 bytes without the flag are reported as message-malformed.",
	Why:        "The receiver must refuse the whole route.",
	UsualCause: "The flags of a received hop are copied, and its last 4 bytes are not.",
	Judge: judge.On(func(v *judge.Verdict, e *track.AmongAlgorithms) {
		hop, found := findSegment(e.PathEntry, func(_ dissect.Route, s segment) bool {
			sr, isMPLS := s.Subobject.(*dissect.SRHop)
			return isMPLS && sr.AlgorithmMissing
		})
		switch agreed := e.Session.InBothOpens(hasSFlag(dissect.SetupSR)); {
		case !v.Breaks(found), !v.Sure(agreed), agreed == track.No:
		default:
			v.Blame(hop.Header().Span, "%s has the A flag on the hop with %s, whose %d bytes leave no room for the algorithm.", e.Subject(), hop, hop.Header().Length)
		}
	}),
}
