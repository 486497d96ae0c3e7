package analyze

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Sets of message types, for speaker.sentTypes.
const (
	negotiationTypes uint32 = 1<<dissect.MessageOpen | 1<<dissect.MessageKeepalive | 1<<dissect.MessagePCErr | 1<<dissect.MessageStartTLS
	baseTypes        uint32 = 1<<(dissect.MessageClose+1) - 2
	commandTypes     uint32 = 1<<dissect.MessagePCUpd | 1<<dissect.MessagePCInitiate
)

func (sp *speaker) hasSentAny(types uint32) bool       { return sp.sentTypes&types != 0 }
func (sp *speaker) hasSent(t dissect.MessageType) bool { return sp.hasSentAny(1 << t) }

func (sp *speaker) noteType(m *dissect.Message) {
	if isStartTLS(m) {
		sp.sentTypes |= 1 << dissect.MessageStartTLS
	} else {
		sp.sentTypes |= 1 << min(m.Type, 31)
	}
}

// earlyStartTLS is the type that OpenDaylight gave StartTLS before RFC 8253.
const earlyStartTLS dissect.MessageType = 20

func isStartTLS(m *dissect.Message) bool {
	return m.Type == dissect.MessageStartTLS || m.Type == earlyStartTLS && len(m.Objects) == 0
}

// roleProof ranks the grounds on which one side is taken for the PCC.
type roleProof uint8

const (
	byGuess roleProof = iota
	byConnecting
	// byRequests is weaker than byState because a PCE may ask another for a path.
	byRequests
	byState
)

// guessRoles goes by who connected, or else by the ports.
func (s *Session) guessRoles() {
	switch ends := s.conn.Ends; {
	case s.conn.Handshake:
		s.roleProof = byConnecting
	case ends[0].Port() == reassembly.Port && ends[1].Port() != reassembly.Port:
		s.pcc = 1
	}
}

// learnRoles takes what the type of a message shows about its sender.
func (s *Session) learnRoles(from *speaker, t dissect.MessageType) {
	var proof roleProof
	pcc := from
	switch t {
	case dissect.MessagePCRpt:
		proof = byState
	case dissect.MessagePCUpd, dissect.MessagePCInitiate:
		proof, pcc = byState, from.peer
	case dissect.MessagePCReq:
		proof = byRequests
	case dissect.MessagePCRep:
		proof, pcc = byRequests, from.peer
	}
	if proof <= s.roleProof {
		return
	}
	first := s.roleProof < byRequests
	s.pcc, s.roleProof = pcc.side, proof
	if first {
		s.judgeRoles()
	}
}

// judgeRoles runs the rules that read an Open differently for a PCC and a PCE.
func (s *Session) judgeRoles() {
	for i := range s.speakers {
		if sp := &s.speakers[i]; sp.announced() != nil {
			s.checkAt(sp, sp.opening.mark).run(onRoles)
		}
	}
}

// direction says whether the message is one that its sender may send. Between
// two PCEs each may be the other's PCC, which shows in its synchronizing or asking.
func (c *check) direction() certainty {
	isPCC := c.session.pcc == c.sender.side
	var legal bool
	var witness *speaker // the side whose lost messages could have made it legal
	switch c.message.Type {
	case dissect.MessagePCRpt:
		legal, witness = isPCC || c.sender.asPCC.reporting || beginsSync(c.message), c.sender
	case dissect.MessagePCUpd, dissect.MessagePCInitiate:
		legal, witness = !isPCC || c.receiver.asPCC.reporting, c.receiver
	case dissect.MessagePCRep:
		legal, witness = !isPCC || c.receiver.hasSent(dissect.MessagePCReq), c.receiver
	default:
		return yes
	}
	switch {
	case legal:
		return yes
	case witness.sinceOpen:
		return no
	}
	return unsure
}

func beginsSync(m *dissect.Message) bool {
	lsp := dissect.FindObject[*dissect.LSP](m.Objects)
	return lsp != nil && (lsp.Sync || lsp.PLSPID == 0)
}
