package analyze

import (
	"fmt"

	"github.com/pcepdump/pcepdump/dissect"
)

// A claim is something that a PCErr can say about the form of a message.
type claim uint32

const (
	noRP claim = 1 << iota
	noEndpoints
	noRRO
	noLSP
	noERO
	noSRP
	noIdentifiers
	noName
	nonzeroPLSPID
	noSRCapability
	mixedERO
	emptySRHop
	undelegated
	strayIdentity
	// The next three are no complaints, but say what a complaint can be about.
	protectionUsed
	protectionInPathRequest
	statefulVendorUsed
)

// claims records, for one entry or for all that a side has sent, which claims
// were true of some entry and which were false of some.
type claims struct {
	held, failed claim
}

func (c *claims) note(about claim, isTrue bool) {
	if isTrue {
		c.held |= about
	} else {
		c.failed |= about
	}
}

func (c *claims) addAll(other claims) {
	c.held |= other.held
	c.failed |= other.failed
}

func (c claims) refute(about claim) bool { return c.failed&about != 0 && c.held&about == 0 }

// formClaims says what each code claims, and what is so when that is untrue.
var formClaims = map[dissect.ErrorCode]struct {
	claim claim
	truth string
}{
	code(6, 1):   {noRP, "has an RP object"},
	code(6, 2):   {noRRO, "has an RRO"},
	code(6, 3):   {noEndpoints, "has an END-POINTS object"},
	code(6, 8):   {noLSP, "has an LSP object"},
	code(6, 9):   {noERO, "has an ERO"},
	code(6, 10):  {noSRP, "has an SRP object"},
	code(6, 11):  {noIdentifiers, "has an LSP-IDENTIFIERS TLV"},
	code(6, 14):  {noName, "has a SYMBOLIC-PATH-NAME"},
	code(10, 5):  {mixedERO, "has hops of one kind only"},
	code(10, 6):  {emptySRHop, "has a SID or an NAI in each SR hop"},
	code(10, 8):  {noName, "has a SYMBOLIC-PATH-NAME"},
	code(10, 12): {noSRCapability, "has the SR-PCE-CAPABILITY sub-TLV"},
	code(19, 7):  {undelegated, "has the D flag"},
	code(23, 2):  {strayIdentity, "has the C flag or no SPEAKER-ENTITY-ID"},
	code(19, 8):  {nonzeroPLSPID, "has PLSP-ID 0"},
}

// disproof returns, as a clause, what the capture shows against a code of the
// answer; empty if nothing does. known is false when the capture lacks too much to tell.
func (c *check) disproof(sent dissect.ErrorCode) (clause string, known bool) {
	x, accused := c.exchange, c.receiver
	named := x != nil && !c.answer.guessed && c.answer.namesRequest() && x.isRequest() && !x.tolerant && !x.ambiguous
	allSeen := accused.sinceOpen && !accused.garbled
	if form, ok := formClaims[sent]; ok {
		switch {
		case named && x.claims.refute(form.claim):
			return fmt.Sprintf("the %s %s", x.messageType, form.truth), true
		case !named && allSeen && accused.claims.refute(form.claim):
			return "every message that it could answer " + form.truth, true
		}
		return "", named || allSeen
	}
	switch sent {
	case code(19, 2), code(19, 5):
		if c.session.agreed.stateful == yes {
			return "both Opens have the stateful capability", true
		}
		return "", c.session.agreed.stateful == no
	case code(26, 9), code(26, 10):
		return c.groupDisproof(sent), allSeen && c.sender.sinceOpen
	}
	return "", true
}

// groupDisproof answers a complaint about a path protection group. It needs the
// whole session, in which no member was ever at fault or in doubt.
func (c *check) groupDisproof(sent dissect.ErrorCode) string {
	accused := c.receiver
	pcc := &c.session.speakers[c.session.pcc]
	if !pcc.asPCC.whole() || !pcc.peer.sinceOpen || accused.garbled || accused.claims.held&protectionUsed == 0 ||
		accused.claims.held&protectionInPathRequest != 0 {
		return ""
	}
	for _, rule := range []*Rule{
		ppagTunnelMismatch, ppagEndpointMismatch, ppagTypeMismatch, ppagOnePlusOneOverflow, ppagOneToNOverflow, ppagIdentifiersMissing,
	} {
		if pcc.doubted.has(rule) || pcc.peer.doubted.has(rule) {
			return ""
		}
	}
	switch {
	case sent == code(26, 10) && !pcc.asPCC.unlimitedGroups:
		return "no path protection group has more members than its type allows"
	case sent == code(26, 9) && accused == pcc:
		// A request leaves the Tunnel ID, and often the source, to the PCC.
		return "the members of each path protection group agree on Tunnel ID, source and destination"
	}
	return ""
}

// A suspicion is a PCErr that the PCC's own reports contradict. It waits for the
// grace period, because the report of a change may follow the PCErr that it caused.
type suspicion struct {
	answer  *answer
	code    dissect.ErrorCode
	lsp     *lsp
	request mark
	epoch   epoch
	due     instant
}

// contradicted returns, as a clause, what the PCC's reports say against the code.
func (p *suspicion) contradicted() string {
	l, pcc := p.lsp, p.answer.from
	if !pcc.asPCC.alive(l) || pcc.epoch != p.epoch || l.deleting {
		return ""
	}
	switch {
	case p.code == code(19, 3):
		return "the PCC has reported it and has not removed it"
	case p.code == code(19, 9) && l.created:
		return "the PCC reports it as PCE-initiated"
	case p.code == code(19, 1) && l.delegated && !l.returned && pcc.peer.unbrokenSince(l.peerEpoch) &&
		l.delegationMessage < p.request.message && pcc.session.agreed.update != no:
		return "the PCC has delegated it"
	}
	return ""
}

// suspect starts the wait on a complaint about an LSP's state, if the capture speaks against it.
func (c *check) suspect(sent dissect.ErrorCode) bool {
	x, s := c.exchange, c.session
	if x == nil || x.kind != entryUpdate && x.kind != entryDelete || x.tolerant || x.ambiguous || x.expectsError ||
		c.answer.guessed && !c.answer.sure {
		return false
	}
	p := suspicion{c.answer, sent, c.sender.asPCC.lsp(x.label.id), x.mark, c.sender.epoch, s.now.add(c.options.Grace)}
	if p.lsp == nil || p.lsp.firstSeen > x.message || p.contradicted() == "" {
		return false
	}
	if sent == code(19, 1) && s.agreed.update == unsure {
		return false // 19/1 is also the answer when an Open lacks the U flag
	}
	s.suspicions.push(p)
	s.watchUntil(p.due)
	return true
}

func (s *Session) expireSuspicions(all bool) {
	for s.suspicions.len() > 0 && (all || s.passed(s.suspicions.first().due)) {
		p := s.suspicions.pop()
		c := s.checkAt(p.answer.from, p.answer.at)
		c.answer, c.suspicion, c.label = p.answer, &p, p.lsp.label()
		c.run(onOtherError)
	}
}
