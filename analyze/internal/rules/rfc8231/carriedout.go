package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var notCarriedOut = &judge.Rule{
	ID: "request-not-carried-out", Section: "6.2", Level: judge.Must, Severity: judge.Warning,
	Summary: "The PCC confirms a request and does something else",
	Meaning: "A PCC must carry a request out or refuse it (also RFC 8281 §5.3, §5.4, §6). This flags a report with another SID list, destination or protection role, " +
		"a deletion or a takeover of an orphaned LSP that is not done, and the removal of an LSP that was not asked for. An LSP that is not up yet, or still as it was, " +
		"has the answer window (--answer-window) to match the request. An error, a later request, a revocation or a local change ends the comparison.",
	Why:        "The PCE takes the echo of its SRP-ID for success, and the network is not as it believes.",
	UsualCause: "A limit in the PCC, such as the size of its label stack, that it applies without an error.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Reported) {
		if r.Answers != nil {
			compareAnswer(v, r)
		} else if c := openComparison(r.Known); c != nil {
			c.follow(v, r)
		}
	}).And(
		judge.On(func(_ *judge.Verdict, r *track.Requested) { openComparison(r.Known).end() }),
		judge.On(endRefusedComparisons),
		judge.On(rememberDeletion),
		judge.On(judgeRemoval),
	),
}

// A comparison follows an LSP from the first answer to a request until its reports settle.
type comparison struct {
	open    bool
	kind    track.Kind
	srpID   uint32
	asked   track.Asked
	request track.Mark
	stamp   track.Stamp
	until   track.Instant
	// shortfall is that of the report shownBy.
	shortfall
	shownBy track.Mark
}

// disputed holds a PCC's comparisons that have a shortfall, by SRP-ID, for a PCErr to find.
type disputed map[uint32]*comparison

func openComparison(l *track.LSP) *comparison {
	if l != nil {
		if c := track.Noted[comparison](&l.Notes); c != nil && c.open {
			return c
		}
	}
	return nil
}

func (c *comparison) end() {
	if c != nil {
		c.open = false
	}
}

// awaitsOtherPath reports that the LSP's path is not the one asked for, and that this rule will judge it.
func awaitsOtherPath(l *track.LSP) bool {
	c := openComparison(l)
	return c != nil && c.ofPath
}

// declines reports that the PCC says why it does not do a request, or has taken the LSP back.
func declines(kind track.Kind, r *track.Reported) bool {
	return kind == track.Update && !r.LSP.Delegate || dissect.FindTLV[*dissect.LSPErrorCode](r.LSP.TLVs) != nil
}

func compareAnswer(v *judge.Verdict, r *track.Reported) {
	x := r.Answers
	openComparison(r.Known).end()
	switch {
	case x.Kind == track.Deletion && x.Label.ID == 0:
		awaitDeletionOfAll(v, r)
		return
	case x.Kind == track.Deletion && r.LSP.Remove:
		v.Pass()
		return
	case x.IntendsSetup && r.ApparentSetup() != x.Setup:
		return // pst-mismatch
	case r.LSP.Remove, x.Returns, x.HasSuccessor(), declines(x.Kind, r):
		return
	}
	short := shortfallOf(x.Kind, &x.Asked, r)
	if !v.Breaks(short.text != "") && (!x.Segments || track.IsUp(r.LSP.State) && r.HasPath()) {
		return
	}
	// Whether a deletion or a reclamation could be done at all depends on what the LSP was.
	needsHistory := x.Kind == track.Deletion || x.Kind == track.Reclamation
	if answers.OwedFor(x).ExpectsError || !v.Knows(r.Confirms() && x.SurelyPending() && (r.Alive || !needsHistory)) {
		return
	}
	c := track.Note[comparison](&r.Known.Notes)
	x.CopyTo(&c.asked)
	c.open, c.kind, c.srpID, c.request, c.stamp = true, x.Kind, x.ID(), x.Mark, x.Stamp
	c.until, c.shortfall = r.Session.Now.Add(v.AnswerWindow), shortfall{}
	if short.text != "" {
		// With an earlier request unanswered, the report may show that one's result.
		earlier := r.Receiver.OldestRequestFor(r.Label.ID)
		c.await(v, r, short, track.IsUp(r.LSP.State) && !short.unchanged && (earlier == nil || earlier == x))
	}
}

// follow reads a later report of the LSP.
func (c *comparison) follow(v *judge.Verdict, r *track.Reported) {
	if r.LSP.Remove && c.kind != track.Deletion && dissect.FindTLV[*dissect.LSPErrorCode](r.LSP.TLVs) == nil {
		return // of an old path, or else the LSP is gone when the wait ends
	}
	if r.LSP.Remove || declines(c.kind, r) || c.text == "" && r.Session.Now > c.until {
		c.end()
		return
	}
	switch short := shortfallOf(c.kind, &c.asked, r); {
	case short.text == "" && c.asked.Segments && !track.IsUp(r.LSP.State):
		c.shortfall = short
	case short.text == "":
		c.end()
	case short.text == c.text, short.unchanged:
	case r.SRPID() == c.srpID:
		c.await(v, r, short, false)
	default:
		c.end() // a local change
	}
}

// await blames a shortfall that lasts: for the grace if the report presents it as the result, and else for the answer window.
func (c *comparison) await(v *judge.Verdict, r *track.Reported, short shortfall, isResult bool) {
	c.shortfall, c.shownBy = short, r.At
	pcc, table, l, srpID, report := r.Sender, r.Table, r.Known, c.srpID, r.At
	waiting := track.Note[disputed](&pcc.Notes)
	if *waiting == nil {
		*waiting = disputed{}
	}
	(*waiting)[srpID] = c
	wait := v.AnswerWindow
	if isResult {
		wait = v.Grace
	}
	v.AtOrEnd(r.Session.Now.Add(wait), func(v *judge.Verdict, ended bool) {
		if c.srpID != srpID || c.shownBy == report {
			delete(*waiting, srpID)
		}
		if !c.open || c.shownBy != report || c.text == "" {
			return
		}
		c.end()
		overtaken := table.LSP(l.ID) != l || c.kind != track.Deletion && table.BeingDeleted(l)
		if !overtaken && v.Knows((isResult || !ended) && table.Alive(l) && pcc.Session.NoGapSince(c.stamp)) {
			v.Blame(c.span, "%s", c.text).Beside("Request", c.request)
		}
	})
}

func endRefusedComparisons(_ *judge.Verdict, e *track.ErrorSent) {
	waiting := track.Noted[disputed](&e.Sender.Notes)
	if waiting == nil {
		return
	}
	for _, id := range e.Error.SRPIDs {
		if c := (*waiting)[id]; c != nil && c.srpID == id {
			c.end()
		}
	}
	if !e.Error.NamesRequest() {
		for _, c := range *waiting {
			c.end()
		}
		clear(*waiting)
	}
}
