package rfc8281

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var grounds = slices.Concat(
	answers.Grounds(judge.Code(19, 3), unknownToDeleteAll),
	answers.Claims(judge.Code(23, 1), answers.Claim{Founded: nameTaken, Watch: watchName}),
	answers.Claims(judge.Code(19, 7), answers.Claim{Watch: watchReturn}),
	answers.MayDrop(beyondLimit),
	judge.On(noteLimitReached),
	judge.On(noteLimitLifted),
)

func unknownToDeleteAll(c *answers.Complaint) answers.Ground {
	if x := c.Named(); x != nil && x.Kind == track.Deletion && x.Label.ID == 0 {
		return answers.Ground{Disproof: "the deletion has PLSP-ID 0, which means every LSP that this PCE initiated and controls"}
	}
	return answers.Ground{}
}

func nameTaken(x *track.Exchange) answers.Reason {
	if x.Kind != track.Instantiation || x.Label.Name == "" {
		return answers.Reason{}
	}
	name := track.Quoted(x.Label.Name)
	for table, s := range answers.Tables(x) {
		if l := table.Named(x.Label.Name); l != nil {
			return answers.Reason{Text: fmt.Sprintf("The PCC has another LSP named %s.", name), Label: "Other LSP", At: l.Last}
		}
		// Another session's request may be read first, though it was sent later.
		if other := s.Creating(x.Label.Name); other != nil && other != x && (s != x.From.Session || other.Message < x.Message) {
			return answers.Reason{Text: fmt.Sprintf("The PCE %s had also asked for the name %s.", other.From.Address(), name), Label: "Other request", At: other.Mark}
		}
	}
	return answers.Reason{}
}

// watchName asks whether an LSP that held the name has since gone or become an orphan.
func watchName(x *track.Exchange) func() bool {
	var freed []func() bool
	for table := range answers.Tables(x) {
		if holder := table.Named(x.Label.Name); holder != nil {
			// Another PCE is told of every LSP that is not its own as of an orphan.
			wasOrphan := holder.Orphan()
			freed = append(freed, func() bool {
				return table.LSP(holder.ID) != holder || holder.Name != x.Label.Name || holder.Orphan() && !wasOrphan
			})
		}
	}
	return func() bool { return slices.ContainsFunc(freed, func(isFree func() bool) bool { return isFree() }) }
}

// watchReturn asks whether the PCE has itself given up the LSP whose delegation a report revoked.
func watchReturn(x *track.Exchange) func() bool {
	l := x.From.Table.LSP(x.Label.ID)
	if l == nil {
		return nil
	}
	return func() bool { return l.Returned || l.Deleting }
}

// A limit is a PCC's saying that it takes no more PCE-initiated LSPs.
type limit struct {
	// reached is that PCErr, and lifted the first later instantiation that succeeded.
	reached, lifted track.MessageID
}

func noteLimitReached(_ *judge.Verdict, e *track.ErrorSent) {
	if slices.ContainsFunc(e.Error.Codes, judge.PCErr(19, 6).Or(19, 10).Cover) {
		*track.Note[limit](&e.Sender.Table.Notes) = limit{reached: e.At.Message}
	}
}

func noteLimitLifted(_ *judge.Verdict, r *track.Created) {
	if l := track.Noted[limit](&r.Table.Notes); l != nil && l.lifted == 0 && r.Answers.Message > l.reached {
		l.lifted = r.Answers.Message
	}
}

// beyondLimit reports a PCInitiate that came while the PCC was at a limit, and so
// free to drop it unread (§5.3, §9.1), or after a gap that may hide its saying so.
func beyondLimit(x *track.Exchange) bool {
	if x.Type != dissect.MessagePCInitiate {
		return false
	}
	for table := range answers.Tables(x) {
		if l := track.Noted[limit](&table.Notes); l != nil && (l.lifted == 0 || l.lifted > x.Message) {
			return true
		}
	}
	return x.Intact() && x.From.Session.MayHaveLostRefusal()
}
