package track

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A typeSet has a bit for each message type.
type typeSet uint32

const (
	negotiationTypes typeSet = 1<<dissect.MessageOpen | 1<<dissect.MessageKeepalive | 1<<dissect.MessagePCErr | 1<<dissect.MessageStartTLS
	baseTypes        typeSet = 1<<(dissect.MessageClose+1) - 2
)

// HasSent reports whether a message of the type came before the one in hand.
func (sp *Speaker) HasSent(t dissect.MessageType) bool { return sp.sentTypes&(1<<t) != 0 }

// PastOpening reports that it has sent a message that has no part in setting a session up.
func (sp *Speaker) PastOpening() bool { return sp.sentTypes&^negotiationTypes != 0 }

// OnlyBaseTypes reports that all its messages were of the types in RFC 5440.
func (sp *Speaker) OnlyBaseTypes() bool { return sp.sentTypes&^baseTypes == 0 }

// earlyStartTLS is the type that OpenDaylight gave StartTLS before RFC 8253.
const earlyStartTLS dissect.MessageType = 20

func typeOf(m *dissect.Message) dissect.MessageType {
	if m.Type == earlyStartTLS && len(m.Objects) == 0 {
		return dissect.MessageStartTLS
	}
	return m.Type
}

// RoleProof ranks the grounds on which one side is taken for the PCC.
type RoleProof uint8

// The grounds. ByRequests is weaker than ByState because a PCE may ask another for a path.
const (
	ByGuess RoleProof = iota
	ByConnecting
	ByRequests
	ByState
)

// PCC returns the side that is the PCC, by the best evidence so far.
func (s *Session) PCC() *Speaker { return &s.Speakers[s.pcc] }

// IsPCC reports whether it is the session's PCC.
func (sp *Speaker) IsPCC() bool { return sp.Session.pcc == sp.Side }

func (s *Session) setPCC(side reassembly.Side) {
	s.pcc = side
	s.Network.placeOnRouter(s)
}

// guessRoles goes by who connected, or else by the ports.
func (s *Session) guessRoles() {
	switch ends := s.Conn.Ends; {
	case s.Conn.Handshake, s.Conn.PCCFirst:
		s.RoleProof = ByConnecting
	case ends[0].Port() == reassembly.Port && ends[1].Port() != reassembly.Port:
		s.pcc = 1
	}
}

func roleShownBy(t dissect.MessageType) (proof RoleProof, fromPCC bool) {
	switch t {
	case dissect.MessagePCRpt, dissect.MessagePCUpd, dissect.MessagePCInitiate:
		return ByState, t == dissect.MessagePCRpt
	case dissect.MessagePCReq, dissect.MessagePCRep:
		return ByRequests, t == dissect.MessagePCReq
	}
	return ByGuess, false
}

// learnRoles takes what the type of a message shows about its sender.
func (t *Tracker) learnRoles(from *Speaker, messageType dissect.MessageType) {
	s := from.Session
	proof, fromPCC := roleShownBy(messageType)
	if proof <= s.RoleProof {
		return
	}
	first, pcc := s.RoleProof < ByRequests, from.Peer
	if s.RoleProof = proof; fromPCC {
		pcc = from
	}
	if s.setPCC(pcc.Side); first {
		t.publishRoles(s)
	}
}

// RoleKnown is a side's Open, once it is as well known as it will be who is the PCC.
type RoleKnown struct {
	Act
	*Opening
}

func (t *Tracker) publishRoles(s *Session) {
	for i := range s.Speakers {
		if sp := &s.Speakers[i]; sp.Announced() != nil {
			Publish(&t.Bus, &RoleKnown{ActBy(sp, sp.Opening.Mark, Label{}), &sp.Opening})
		}
	}
}

// rightDirection says whether the message is one that its sender may send. Between
// two PCEs each may be the other's PCC, which shows in its synchronizing or asking.
func rightDirection(from *Speaker, m *dissect.Message) Certainty {
	var legal bool
	var witness *Speaker // the side whose lost messages could have made it legal
	switch m.Type {
	case dissect.MessagePCRpt:
		legal, witness = from.IsPCC() || from.Table.Reporting || beginsSync(m), from
	case dissect.MessagePCUpd, dissect.MessagePCInitiate:
		legal, witness = !from.IsPCC() || from.Peer.Table.Reporting, from.Peer
	case dissect.MessagePCRep:
		legal, witness = !from.IsPCC() || from.Peer.HasSent(dissect.MessagePCReq), from.Peer
	default:
		return Yes
	}
	switch {
	case legal:
		return Yes
	case witness.SinceOpen:
		return No
	}
	return Unsure
}

func beginsSync(m *dissect.Message) bool {
	lsp := dissect.FindObject[*dissect.LSP](m.Objects)
	return lsp != nil && (lsp.Sync || lsp.PLSPID == 0)
}
