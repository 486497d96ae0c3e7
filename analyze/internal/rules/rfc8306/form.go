package rfc8306

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/analyze/internal/trees"
	"github.com/pcepdump/pcepdump/dissect"
)

var objectRepeated = &judge.Rule{
	ID: "p2mp-object-repeated", Section: "3.11.1", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "A second list of branch nodes, or of unreachable leaves",
	Meaning:    "A request may have one Branch Node object, and a reply one UNREACH-DESTINATION (§3.14).",
	Why:        "The receiver may read only one of them.",
	UsualCause: "One object is written for each node.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		requireSingle(v, &r.PathEntry.Entry, dissect.ClassBranchNodes)
	}).
		And(judge.On(func(v *judge.Verdict, r *track.Replied) {
			requireSingle(v, &r.PathEntry.Entry, dissect.ClassUnreachable)
		})),
}

func requireSingle(v *judge.Verdict, e *track.Entry, class dissect.ObjectClass) {
	if !e.Has(class) {
		return
	}
	seen := false
	for _, object := range e.Objects {
		if h := object.Header(); h.Class == class && seen {
			v.Blame(h.Span, "The %s has a second %s object.", e.Message.Type, class)
			return
		} else if h.Class == class {
			seen = true
		}
	}
	v.Pass()
}

var unfinished = &judge.Rule{
	ID: "p2mp-request-unfinished", Section: "3.13", Level: judge.Must, Severity: judge.Error,
	Allows:  judge.PCErr(18, 1),
	Summary: "The last fragment of a path request or reply never comes",
	Meaning: "An RP with the F flag must be followed, within the answer window (--answer-window), by another with its Request-ID. " +
		"The RFC sets no time for the receiver's PCErr 18/1 (Fragmented request failure), so that PCErr is allowed but not required.",
	Why:        "The receiver cannot act on a part, so the tree gets no path.",
	UsualCause: "The flag is set on the last fragment too, or each fragment gets an ID of its own.",
	Judge: judge.On(func(v *judge.Verdict, f *track.Fragment) {
		if t := f.Message.Type; t == dissect.MessagePCReq || t == dissect.MessagePCRep {
			trees.AwaitRest(v, f)
		}
	}),
}
