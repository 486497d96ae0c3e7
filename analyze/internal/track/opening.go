package track

import (
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// KeepWait is how long an Open may go unanswered (RFC 5440 §6.2).
const KeepWait = time.Minute

// An Opening is one side's part in setting a session up.
type Opening struct {
	// Position is that of its Open, and Capabilities nil until one is read.
	Position
	Capabilities *Capabilities
	// Accepted is by the peer's Keepalive.
	Accepted bool
	// answered is by that, or by a PCErr.
	answered bool
	// doubtful says that another Open may have replaced the one that was seen.
	doubtful bool
}

// Opened is a well-formed Open, which is in force unless the session was up already.
type Opened struct {
	*Sent
	Open *dissect.Open
}

// OpenAccepted stands at an Open that its receiver has now accepted.
type OpenAccepted struct {
	Act
	*Opening
}

// OpenWaitEnded is the sender's answer to its peer's Open, or the end of the time
// for one. It stands at that Open.
type OpenWaitEnded struct {
	Act
	Answered bool
}

// interrupt notes a gap. It can hide a second Open only during negotiation (RFC 5440 §6.2).
func (o *Opening) interrupt() {
	if !o.Accepted {
		o.doubtful = true
	}
}

func (o *Opening) awaitsAcceptance() bool { return o.Capabilities != nil && !o.Accepted }

// Established reports that both Opens were seen to be accepted.
func (s *Session) Established() bool {
	return s.Speakers[0].Opening.Accepted && s.Speakers[1].Opening.Accepted
}

// AwaitsStartTLS reports a PCC whose StartTLS has not been answered. It may leave an Open
// aside, and wait for the PCErr of a PCE without PCEPS (RFC 8253 §3.3, Figure 3).
func (sp *Speaker) AwaitsStartTLS() bool {
	return sp.IsPCC() && sp.Messages == 1 && sp.HasSent(dissect.MessageStartTLS) && !sp.Peer.HasSent(dissect.MessageStartTLS)
}

func (t *Tracker) receiveOpen(m *Sent) {
	s, sp := m.Session, m.Sender
	open := dissect.FindObject[*dissect.Open](m.Message.Objects)
	if open == nil || len(m.Message.Faults) > 0 {
		sp.Opening.doubtful = true
		s.agree()
		return
	}
	if s.Established() || sp.PastOpening() && sp.Opening.Capabilities != nil {
		// No RFC says which of the two counts now.
		sp.Opening.doubtful = true
	} else {
		sp.Opening = Opening{Position: m.Position(), Capabilities: capabilitiesOf(open)}
		sp.SinceOpen = !sp.PastOpening() && !s.MayLackMessages()
		sp.Table.expectSync()
		s.Network.placeOnRouter(s)
		s.wakeAt(s.Now.Add(KeepWait))
	}
	s.agree()
	t.entry.form.noteSRCapability(open)
	t.publishWhole()
	Publish(&t.Bus, &Opened{m, open})
}

// noteSRCapability is for the OPEN object of an Open, or of a counter-proposal.
func (f *Form) noteSRCapability(open *dissect.Open) {
	list := dissect.FindTLV[*dissect.SetupTypeCapability](open.TLVs)
	f.note(WithSRCapability, list != nil && dissect.FindTLV[*dissect.SRCapability](list.TLVs) != nil)
	f.note(WithSRv6Capability, list != nil && dissect.FindTLV[*dissect.SRv6Capability](list.TLVs) != nil)
}

// acceptOpen takes a message as the acceptance of the peer's Open. That should be
// a Keepalive, but a side that goes on to other messages has accepted it too.
func (t *Tracker) acceptOpen(m *Sent) {
	const setUpTypes typeSet = 1<<dissect.MessageOpen | 1<<dissect.MessagePCErr | 1<<dissect.MessageClose | 1<<dissect.MessageStartTLS
	if theirs := &m.Receiver.Opening; theirs.awaitsAcceptance() && setUpTypes&(1<<m.Message.Type) == 0 && m.Sender.Received(theirs.Offset) {
		theirs.Accepted = true
		// Keepalives are due only once the session is up (RFC 5440 Appendix A).
		m.Receiver.silence.since = m.Session.Now
		Publish(&t.Bus, &OpenAccepted{ActBy(m.Receiver, theirs.Mark, Label{}), theirs})
		t.endOpenWait(m.Receiver, true)
		m.Session.wakeAt(m.Session.Now)
	}
}

func (t *Tracker) timeOpen(sp *Speaker) {
	s, o := sp.Session, &sp.Opening
	if o.Capabilities != nil && !o.answered && !s.Over && s.ranOut(o.Time.Add(KeepWait).Add(s.Network.Grace), KeepWait) {
		t.endOpenWait(sp, false)
	}
}

// endOpenWait ends the wait for an answer to the Open of sp.
func (t *Tracker) endOpenWait(sp *Speaker, answered bool) {
	if o := &sp.Opening; o.Capabilities != nil && !o.answered {
		o.answered = true
		Publish(&t.Bus, &OpenWaitEnded{ActBy(sp.Peer, o.Mark, Label{}), answered})
	}
}
