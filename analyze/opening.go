package analyze

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// opening is one side's part in setting a session up.
type opening struct {
	sent
	// capabilities is nil until an Open is read.
	capabilities *Capabilities
	accepted     bool // by the peer's Keepalive
	answered     bool // by that, or by a PCErr
	// doubtful says that another Open may have replaced the one that was seen.
	doubtful bool

	dbVersion    *uint64
	earlySR      bool // the SR capability is in its pre-standard place
	srCapability dissect.Span
}

// interrupt notes a gap. It can hide a second Open only during negotiation (RFC 5440 §6.2).
func (o *opening) interrupt() {
	if !o.accepted {
		o.doubtful = true
	}
}

// announced returns the capabilities that are certain to be in force, or nil.
func (sp *speaker) announced() *Capabilities {
	if sp.opening.doubtful {
		return nil
	}
	return sp.opening.capabilities
}

// A certainty is an answer that the capture may not give.
type certainty uint8

const (
	unsure certainty = iota
	yes
	no
)

// agreement is what the two Opens have in common.
type agreement struct {
	stateful, update, instantiation         certainty
	dbVersion, resync, triggeredSync, relax certainty
}

func (s *Session) agree() {
	s.agreed = agreement{
		stateful:      s.inBothOpens(func(c *Capabilities) bool { return c.Stateful }),
		update:        s.inBothOpens(func(c *Capabilities) bool { return c.Update }),
		instantiation: s.inBothOpens(func(c *Capabilities) bool { return c.Instantiation }),
		dbVersion:     s.inBothOpens(func(c *Capabilities) bool { return c.DBVersion }),
		resync:        s.inBothOpens(func(c *Capabilities) bool { return c.TriggeredResync }),
		triggeredSync: s.inBothOpens(func(c *Capabilities) bool { return c.TriggeredInitialSync }),
		relax:         s.inBothOpens(func(c *Capabilities) bool { return c.Relax }),
	}
}

func (s *Session) inBothOpens(has func(*Capabilities) bool) certainty {
	first, second := s.speakers[0].announced(), s.speakers[1].announced()
	switch {
	case first != nil && !has(first), second != nil && !has(second):
		return no
	case first == nil || second == nil:
		return unsure
	}
	return yes
}

// lacking returns a side whose Open is without a capability: preferred, if it is.
func lacking(preferred *speaker, has func(*Capabilities) bool) *speaker {
	if announced := preferred.announced(); announced != nil && !has(announced) {
		return preferred
	}
	return preferred.peer
}

func (s *Session) established() bool {
	return s.speakers[0].opening.accepted && s.speakers[1].opening.accepted
}

func (c *check) receiveOpen() {
	sp := c.sender
	c.open = dissect.FindObject[*dissect.Open](c.message.Objects)
	if c.open == nil || len(c.message.Faults) > 0 {
		sp.opening.doubtful = true
		c.session.agree()
		return
	}
	if c.session.established() || sp.hasSentAny(^negotiationTypes) && sp.opening.capabilities != nil {
		// No RFC says which of the two counts now.
		sp.opening.doubtful = true
	} else {
		sp.opening = readOpen(c.open)
		sp.opening.sent = sent{c.at, c.offset}
		sp.sinceOpen = !sp.hasSentAny(^negotiationTypes)
		sp.asPCC.expectSync()
		c.session.watchUntil(c.session.now.add(keepWait))
	}
	c.session.agree()
	c.run(onOpen)
}

// acceptOpen takes a message as the acceptance of the peer's Open. That should be
// a Keepalive, but a side that goes on to other messages has accepted it too.
func (c *check) acceptOpen() {
	const setUpTypes uint32 = 1<<dissect.MessageOpen | 1<<dissect.MessagePCErr | 1<<dissect.MessageClose | 1<<dissect.MessageStartTLS
	if theirs := &c.receiver.opening; !theirs.accepted && theirs.capabilities != nil && setUpTypes&(1<<c.message.Type) == 0 && c.sender.received(theirs.offset) {
		theirs.accepted = true
		c.receiver.rememberSessionID()
		c.session.openAnswered(c.receiver)
		c.session.watchUntil(c.session.now)
	}
}

func readOpen(open *dissect.Open) opening {
	announced := &Capabilities{
		Keepalive: time.Duration(open.Keepalive) * time.Second,
		DeadTimer: time.Duration(open.DeadTimer) * time.Second,
		SessionID: open.SessionID,
	}
	o := opening{capabilities: announced}
	if stateful := dissect.FindTLV[*dissect.StatefulCapability](open.TLVs); stateful != nil {
		announced.Stateful, announced.Update, announced.Instantiation = true, stateful.Update, stateful.Instantiation
		announced.DBVersion, announced.DeltaSync = stateful.IncludeDBVersion, stateful.DeltaSync
		announced.TriggeredResync, announced.TriggeredInitialSync = stateful.TriggeredResync, stateful.TriggeredInitialSync
		announced.Relax = stateful.Relax
	}
	if version := dissect.FindTLV[*dissect.LSPDBVersion](open.TLVs); version != nil {
		o.dbVersion = new(version.Version)
	}
	if list := dissect.FindTLV[*dissect.AssociationTypeList](open.TLVs); list != nil {
		announced.AssociationTypes = append([]dissect.AssociationType{}, list.Types...)
	}

	var sr *dissect.SRCapability
	list := dissect.FindTLV[*dissect.SetupTypeCapability](open.TLVs)
	if list != nil {
		announced.SetupTypes = slices.Clone(list.Types)
		if slices.Contains(list.Types, dissect.SetupSR) {
			sr = dissect.FindTLV[*dissect.SRCapability](list.TLVs)
		}
	} else if sr = dissect.FindTLV[*dissect.SRCapability](open.TLVs); sr != nil {
		// RFC 8664 Appendix A.
		o.earlySR = true
		announced.SetupTypes = []dissect.SetupType{dissect.SetupRSVP, dissect.SetupSR}
	}
	if sr != nil {
		announced.SR = &SRCapabilities{MSD: sr.MSD, UnlimitedDepth: sr.UnlimitedDepth, ResolvesNAI: sr.ResolvesNAI}
		o.srCapability = sr.Span
	}
	return o
}

// supports says whether the speaker listed a setup type. With no list it
// supports RSVP-TE, and its peer may infer more (RFC 8408 §5).
func (sp *speaker) supports(setup dissect.SetupType) certainty {
	announced := sp.announced()
	switch {
	case announced == nil:
		return unsure
	case slices.Contains(announced.SetupTypes, setup), len(announced.SetupTypes) == 0 && setup == dissect.SetupRSVP:
		return yes
	case len(announced.SetupTypes) == 0:
		return unsure
	}
	return no
}
