// Package rfc9753 judges the P and I flags of stateful messages, where both Opens have the R flag.
package rfc9753

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Document is its rules.
var Document = judge.Document{
	Name:      "RFC 9753",
	Rules:     []*judge.Rule{pFlagClear, ignoreInInitiate, mandatoryIgnored, pFlagNotEchoed},
	Observers: judge.On(rememberRequest).And(judge.On(followDisputes), answers.Grounds(judge.Code(10, 1), pFlagsSet)),
}

var pFlagClear = &judge.Rule{
	ID: "relax-p-flag-clear", Section: "3.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 1),
	Repeat:     judge.OncePerSide,
	Summary:    "A mandatory object of a stateful message is marked as optional",
	Meaning:    "Where both Opens have the R flag, the LSP and ERO of a report must have the P flag, and so must the SRP, LSP and ERO of a PCUpd or PCInitiate.",
	Why:        "The receiver must refuse the report or request.",
	UsualCause: "The R flag is announced, and the encoder still clears P as RFC 8231 has it.",
	Judge: judge.On(func(v *judge.Verdict, e *track.Relaxed) {
		switch object := firstMarkedOptional(e.StatefulEntry); {
		case !v.Breaks(object != nil):
		case answers.OwedFor(e.Answers).Broken.Has(v.Rule()):
			v.Excuse() // it repeats what the PCE sent
		default:
			v.Blame(object.Span, "The %s object of a %s has the P flag clear, and both Opens have the R flag.", object.Class, e.Message.Type)
		}
	}).And(judge.On(func(v *judge.Verdict, e *track.PerhapsRelaxed) {
		if firstMarkedOptional(e.StatefulEntry) != nil {
			v.Abstain()
		}
	})),
}

// firstMarkedOptional returns a mandatory object that lacks the P flag, or nil.
func firstMarkedOptional(e *track.StatefulEntry) *dissect.ObjectHeader {
	switch {
	case e.SRP != nil && !e.SRP.Process && e.Message.Type != dissect.MessagePCRpt:
		return &e.SRP.ObjectHeader
	case e.LSP != nil && !e.LSP.Process:
		return &e.LSP.ObjectHeader
	case e.ERO == nil || e.Kind == track.Deletion:
	case !e.ERO.Process:
		return &e.ERO.ObjectHeader
	case e.Has(dissect.ClassPathAttrib), e.LSP != nil && e.LSP.P2MP:
		for _, object := range e.Objects {
			if h := object.Header(); h.Class == dissect.ClassERO && !h.Process {
				return h
			}
		}
	}
	return nil
}

// pFlagsSet disproves 10/1 for a request that has the flag on all of its objects.
func pFlagsSet(c *answers.Complaint) answers.Ground {
	if x := c.Named(); x != nil && x.Form.Always(track.WithEveryPFlag) {
		return answers.Ground{Disproof: "every object of the request has the P flag"}
	}
	return answers.Ground{}
}

var ignoreInInitiate = &judge.Rule{
	ID: "relax-i-flag-in-initiate", Section: "3.3.3", Level: judge.Must, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "An object of a PCInitiate has the I flag",
	Meaning:    "The flag answers an earlier object, so it has no meaning there and must be clear. It is judged where both Opens have the R flag.",
	Why:        "PCCs ignore it, and apply a constraint that the PCE may have meant to relax.",
	UsualCause: "I is set where P should be cleared, to make the object optional.",
	Judge: judge.On(func(v *judge.Verdict, e *track.Relaxed) {
		if e.Message.Type != dissect.MessagePCInitiate {
			return
		}
		for _, object := range e.Objects {
			if h := object.Header(); h.Ignore {
				v.Blame(h.Span, "The %s object of a PCInitiate has the I flag.", h.Class)
				return
			}
		}
		v.Pass()
	}),
}
