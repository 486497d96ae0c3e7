package answers

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// overtaken is the latest update, or report of a failure, of an LSP whose first answer is in dispute.
type overtaken track.MessageID

// FollowInterim must see each entry of a session in which NotPutRight is used.
func FollowInterim(e *track.PathEntry) {
	if e.Known == nil {
		return
	}
	if latest := track.Noted[overtaken](&e.Known.Notes); latest != nil {
		lsp := dissect.FindObject[*dissect.LSP](e.Objects)
		if e.Kind == track.Update || e.Kind == track.Report && dissect.FindTLV[*dissect.LSPErrorCode](lsp.TLVs) != nil {
			*latest = overtaken(e.At.Message)
		}
	}
}

// NotPutRight returns the proof that the first report of a request is the PCC's last word on it. That
// report may show the LSP as it was: the request can still be carried out, which corrected tells, or
// fail, be revoked or be replaced (RFC 8231 §5.8.3).
func NotPutRight(v *judge.Verdict, e *track.PathEntry, corrected func() bool) *judge.Proof {
	pcc, l, first, stamp := e.Sender, e.Known, e.At.Message, e.Answers.Stamp
	latest := track.Note[overtaken](&l.Notes)
	return v.NotClearedBy(func() bool {
		return corrected() || l.IsBeingSignalled() || track.MessageID(*latest) > first || pcc.LastError > first || !pcc.Table.Controlled(l) || !pcc.Session.NoGapSince(stamp)
	})
}
