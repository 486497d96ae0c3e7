package rfc8231

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var wrongDirection = &judge.Rule{
	ID: "message-wrong-direction", Section: "6", Level: judge.Must, Severity: judge.Error,
	Summary: "A message that only the other role may send",
	Meaning: "Only a PCC reports, and only a PCE updates, initiates and replies. " +
		"One PCE can be the client of a second, so it may always send a PCReq, and PCRpts once it synchronizes its own state.",
	Why:        "The receiver has no procedure for the message.",
	UsualCause: "A wrong type in the common header, or two ends that are both configured as the PCE.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Sent) {
		switch t := m.Message.Type; t {
		case dissect.MessagePCRpt, dissect.MessagePCUpd, dissect.MessagePCInitiate, dissect.MessagePCRep:
			if v.Refutes(m.RightDirection) {
				v.Blame(judge.WholeMessage, "The %s sent a %s, which only a %s may send.", m.Sender, t, m.Receiver)
			}
		}
	}),
}

func isStateful(c *track.Capabilities) bool { return c.Stateful }

var statefulNotNegotiated = &judge.Rule{
	ID: "stateful-not-negotiated", Section: "5.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 2).Or(19, 5),
	Repeat:  judge.OncePerSide,
	Summary: "A PCUpd or PCRpt without the stateful capability in both Opens",
	Meaning: "Stateful messages need STATEFUL-PCE-CAPABILITY from both sides. " +
		"A receiver that did not announce it must send PCErr 19/2 for a PCUpd and 19/5 for a PCRpt.",
	Why:        "The receiver has said that it keeps no such state.",
	UsualCause: "The sender does not read the peer's Open.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Sent) {
		t := m.Message.Type
		if t != dissect.MessagePCRpt && t != dissect.MessagePCUpd || !v.Refutes(m.Session.Agreed.Stateful) {
			return
		}
		var owed judge.Codes
		without := m.Lacking(isStateful)
		if without == m.Receiver && t == dissect.MessagePCUpd {
			owed = judge.PCErr(19, 2)
		} else if without == m.Receiver {
			owed = judge.PCErr(19, 5)
		}
		v.BlameOwing(owed, judge.WholeMessage, "A %s was sent, and the %s's Open has no stateful capability.", t, without).Beside("Open", without.Opening.Mark)
	}),
}

var updateNotNegotiated = &judge.Rule{
	ID: "update-not-negotiated", Section: "5.4", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(19, 1),
	Repeat:     judge.OncePerSide,
	Summary:    "An LSP is delegated or updated, though an Open lacks the U flag",
	Meaning:    "Without the flag from both sides the session is passive: LSPs are reported, but not delegated or updated.",
	Why:        "One side believes that the PCE controls an LSP, and the other does not.",
	UsualCause: "One side is configured as passive.",
	Judge: judge.On(func(v *judge.Verdict, e *track.StatefulEntry) {
		agreed, did := &e.Session.Agreed, "updated"
		switch {
		case agreed.Stateful == track.No:
			return
		case e.Kind == track.Report && e.LSP != nil && e.LSP.Delegate && (!e.LSP.Create || agreed.Instantiation == track.No):
			did = "delegated" // as a PCE-initiated LSP must be (RFC 8281 §6)
		case e.Kind != track.Update:
			return
		}
		if v.Refutes(agreed.Update) {
			without := e.Lacking(func(c *track.Capabilities) bool { return c.Update })
			v.Blame(e.LSP.Span, "%s is %s, and the %s's Open lacks the U flag.", e.Label, did, without).Beside("Open", without.Opening.Mark)
		}
	}),
}

var lspObjectNotNegotiated = &judge.Rule{
	ID: "lsp-object-not-negotiated", Section: "5.4", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(19, 0), Repeat: judge.OncePerSide,
	Summary:    "An LSP object in a PCReq or PCRep, without the stateful capability in both Opens",
	Meaning:    "The object is a stateful extension, so both sides must have announced STATEFUL-PCE-CAPABILITY (§6.4, §6.5).",
	Why:        "A stateless peer does not know the object, and refuses the message if it has the P flag.",
	UsualCause: "The sender does not read the peer's Open.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) { requireStateful(v, r.PathEntry, r.LSP) }).
		And(judge.On(func(v *judge.Verdict, r *track.Replied) { requireStateful(v, r.PathEntry, r.LSP) })),
}

func requireStateful(v *judge.Verdict, e *track.PathEntry, object *dissect.LSP) {
	if object != nil && v.Refutes(e.Session.Agreed.Stateful) {
		without := e.Lacking(isStateful)
		v.Blame(object.Span, "The %s has an LSP object, and the %s's Open has no stateful capability.", e.Message.Type, without).Beside("Open", without.Opening.Mark)
	}
}
