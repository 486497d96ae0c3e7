package rfc8408

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var grounds = slices.Concat(
	answers.Grounds(judge.Code(21, 1), notSupported),
	answers.Grounds(judge.Code(21, 2), mismatched),
	judge.On(func(_ *judge.Verdict, e *track.StatefulEntry) {
		if e.Answers != nil && e.Setup != e.Answers.Setup || e.Alive && e.Setup != e.Known.Setup {
			track.Note[setupDiffered](&e.Session.Notes)
		}
	}),
	judge.On(func(_ *judge.Verdict, r *track.Replied) {
		if r.Answers == nil || r.Setup != r.Answers.Setup {
			track.Note[setupDiffered](&r.Session.Notes)
		}
	}),
)

// setupDiffered marks a session in which some entry had another setup type than its
// request or its LSP, even one that the rules exempt.
type setupDiffered struct{}

func notSupported(c *answers.Complaint) answers.Ground {
	x, own := c.Named(), c.Sender.Announced()
	if x == nil || !x.IntendsSetup || own == nil || !slices.Contains(own.SetupTypes, x.Setup) || own.EarlySR || c.Receiver.Supports(x.Setup) != track.Yes {
		return answers.Ground{}
	}
	return answers.Ground{
		Disproof: fmt.Sprintf("%s is for %s, which both Opens list", x.Title(), x.Setup),
		Evidence: []judge.Evidence{{Place: judge.Place{Mark: c.Sender.Opening.Mark}, Label: "Open"}},
	}
}

func mismatched(c *answers.Complaint) answers.Ground {
	if !c.AllSeen() || !c.Sender.SinceOpen {
		return answers.Ground{Unknown: true}
	}
	shared := slices.ContainsFunc([]dissect.SetupType{dissect.SetupRSVP, dissect.SetupSR, dissect.SetupSRv6}, func(t dissect.SetupType) bool {
		return c.Sender.Supports(t) == track.Yes && c.Receiver.Supports(t) == track.Yes
	})
	sound := func(sp *track.Speaker) bool {
		return judge.AlwaysKept(sp, lengthCountsPadding, noneInCommon, listEmpty, unsupported, reportUnsupported, mismatch, missing, eroMismatch)
	}
	if !shared || !sound(c.Sender) || !sound(c.Receiver) || track.Noted[setupDiffered](&c.Session.Notes) != nil {
		return answers.Ground{}
	}
	return answers.Ground{Disproof: "the Opens have a setup type in common, and each answer had the setup type of its request"}
}
