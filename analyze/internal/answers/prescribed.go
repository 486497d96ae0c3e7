package answers

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A procedure is a part of PCEP that prescribes codes of its own for the entries
// that use it, whatever else is wrong with them. A code is listed only if no rule can tell when it is right.
type procedure struct {
	usedBy func(*track.Entry) bool
	codes  judge.Codes
	// reshapes holds the codes of other documents that can be true of such an entry
	// although it has the object, since it needs several or another kind.
	reshapes judge.Codes
	// general holds codes that are right unless a fault calls for a more exact one of their Error-Type.
	general judge.Codes
}

// The setup types of central control (RFC 9050) and of native IP (RFC 9757).
const (
	setupPCECC    dissect.SetupType = 2
	setupNativeIP dissect.SetupType = 4
)

// configurable holds the types whose groups an operator may configure within a range (RFC 8800, RFC 9059).
var configurable = []dissect.AssociationType{dissect.AssociationDisjoint, dissect.AssociationSingleSided, dissect.AssociationDoubleSided}

var procedures = [...]procedure{
	{usedBy: inSynchronization, codes: judge.PCErr(20, 1)},                           // RFC 8231 §5.6
	{usedBy: messageType(dissect.MessagePCReq), codes: judge.PCErr(5, 0)},            // local policy: RFC 5440 §7.15
	{usedBy: messageType(dissect.MessageOpen), codes: judge.PCErr(SecondSession, 0)}, // the first session may not be in the capture
	{usedBy: messageType(dissect.MessageOpen), codes: values(1, 3, 4, 5)},            // its timers or capabilities may be unacceptable: RFC 5440 §7.15
	{usedBy: namesSpeaker, codes: judge.PCErr(20, 7)},                                // the namesake may not be in the capture: RFC 8232 §3.3.2
	{ // P2MP: RFC 8306, RFC 8623
		usedBy:   usesP2MP,
		codes:    judge.PCErr(6, 3).Or(5, 7).Or(16, 0).Or(17, 0),
		reshapes: values(6, 1, 2, 9, 11, 14),
	},
	{ // central control: RFC 9050, RFC 9757
		usedBy: anyOf(setupType(setupPCECC), setupType(setupNativeIP), object(dissect.ClassCCI), allocatesBinding),
		codes:  slices.Concat(values(6, 17, 19), values(10, 33, 39), values(19, 16, 17, 18, 22, 29, 30)).Or(31, 0).Or(33, 0),
	},
	{usedBy: association(dissect.AssociationSRPolicy), codes: values(26, 7, 20, 21)},                        // SR Policy: RFC 9862
	{usedBy: owesPolicy, codes: judge.PCErr(6, 22)},                                                         // RFC 9862 §4
	{usedBy: association(configurable...), codes: values(26, 5, 8)},                                         // configured groups: RFC 8697 §6.4
	{usedBy: object(dissect.ClassAssociation), general: values(26, 2, 3, 7)},                                // local limits: RFC 8697 §6.4
	{usedBy: asksForPathInGroup, codes: judge.PCErr(26, 4)},                                                 // RFC 8697 §6.4
	{usedBy: inSeveralDisjointGroups, codes: judge.PCErr(26, 7)},                                            // RFC 8800 §5.1
	{usedBy: srHop(hasNAI), codes: values(10, 13, 15)},                                                      // RFC 8664 §5.2.1, §5.2.2.1
	{usedBy: srHop(hasLabel), codes: judge.PCErr(10, 2)},                                                    // local policy: RFC 8664 §5.2.1
	{usedBy: srHop(hasFullLabelEntry), codes: judge.PCErr(10, 4)},                                           // RFC 8664 §5.2.1
	{usedBy: srHop(needsConversion), codes: values(10, 14, 16, 17, 18, 19)},                                 // RFC 8664 §5.2.2.1
	{usedBy: hasUnreadableHop, codes: judge.PCErr(10, 11)},                                                  // RFC 8664 §5.2.1
	{usedBy: mayBeInSet, codes: judge.PCErr(7, 0).Or(15, 0)},                                                // RFC 5440 §7.13.3, RFC 5557 §5.6
	{usedBy: asksForVSPT, codes: judge.PCErr(13, 0)},                                                        // RFC 5441 §9
	{usedBy: object(dissect.ClassIRO), codes: judge.PCErr(11, 0)},                                           // its exclusions: RFC 5521 §2.2.2
	{usedBy: tlv(15), codes: judge.PCErr(28, 0)},                                                            // hierarchy of PCEs: RFC 8685
	{usedBy: association(8), codes: values(26, 14, 15, 16, 17, 18, 19)},                                     // bidirectional SR paths
	{usedBy: association(3), codes: values(26, 4, 5, 12, 13)},                                               // policy: RFC 9005
	{usedBy: association(7), codes: judge.PCErr(6, 18)},                                                     // virtual network: RFC 9358
	{usedBy: tlv(55), codes: slices.Concat(values(10, 2, 37), values(32, 1, 2, 3, 5))},                      // binding SID: RFC 9604
	{usedBy: anyOf(tlv(66), hopAlgorithm), codes: judge.PCErr(19, 34).Or(10, 14)},                           // SR algorithm: RFC 9933
	{usedBy: tlv(67), codes: values(19, 31, 32)},                                                            // colour: RFC 9863
	{usedBy: tlv(37), codes: judge.PCErr(19, 14)},                                                           // auto-bandwidth: RFC 8733
	{usedBy: tlv(49, 50), codes: judge.PCErr(19, 15).Or(6, 16).Or(29, 5)},                                   // scheduling: RFC 8934
	{usedBy: object(dissect.ClassFlowSpec), codes: judge.PCErr(30, 0)},                                      // RFC 9168
	{usedBy: hasGeneralizedEnds, codes: values(10, 28, 29, 30, 31)},                                         // GMPLS: RFC 8779 §2.1.2, §2.5.2.5
	{usedBy: isGMPLS, codes: values(19, 25, 26, 27).Or(6, 20)},                                              // RFC 9504 §7.1, §7.4
	{usedBy: isGMPLSWithoutEnds, codes: judge.PCErr(6, 3)},                                                  // RFC 9504 §7.4
	{usedBy: object(dissect.ClassWavelength), codes: judge.PCErr(27, 0)},                                    // RFC 8780 §5.2
	{usedBy: object(dissect.ClassClassType), codes: judge.PCErr(12, 0)},                                     // RFC 5455
	{usedBy: anyOf(object(dissect.ClassPathAttrib), tlv(60)), codes: values(19, 20, 21, 36, 38).Or(10, 45)}, // multipath
}

func values(errorType uint8, list ...uint8) (codes judge.Codes) {
	for _, value := range list {
		codes = append(codes, judge.Code(errorType, value))
	}
	return codes
}

// A procedureSet has a bit for each of procedures.
type procedureSet uint64

const _ procedureSet = 1 << (len(procedures) - 1) // the last one must fit

func proceduresOf(e *track.Entry) (used procedureSet) {
	for i := range procedures {
		if procedures[i].usedBy(e) {
			used |= 1 << i
		}
	}
	return used
}

func (s procedureSet) all(yield func(*procedure) bool) {
	for i := range procedures {
		if s&(1<<i) != 0 && !yield(&procedures[i]) {
			return
		}
	}
}

func (s procedureSet) codes() (codes judge.Codes) {
	for p := range s.all {
		codes = append(codes, p.codes...)
	}
	return codes
}

// generalCodes returns those that stay right beside the codes that are owed.
func (s procedureSet) generalCodes(owed judge.Codes) (codes judge.Codes) {
	for p := range s.all {
		for _, code := range p.general {
			if !slices.ContainsFunc(owed, judge.PCErr(code.Type, 0).Cover) {
				codes = append(codes, code)
			}
		}
	}
	return codes
}

// mayFound reports that one of them can make the code true.
func (s procedureSet) mayFound(code dissect.ErrorCode) bool {
	for p := range s.all {
		if p.codes.Cover(code) || p.reshapes.Cover(code) {
			return true
		}
	}
	return false
}

// extendedBy returns the procedures of a speaker's entries whose grammar an extension changed.
func extendedBy(sp *track.Speaker) procedureSet {
	if used := track.Noted[procedureSet](&sp.Notes); used != nil {
		return *used
	}
	return 0
}

type entryTest = func(*track.Entry) bool

func anyOf(tests ...entryTest) entryTest {
	return func(e *track.Entry) bool {
		return slices.ContainsFunc(tests, func(test entryTest) bool { return test(e) })
	}
}

func inSynchronization(e *track.Entry) bool {
	if e.Message.Type != dissect.MessagePCRpt {
		return false
	}
	lsp, phase := dissect.FindObject[*dissect.LSP](e.Objects), e.Sender.Table.SyncPhase()
	return lsp != nil && (lsp.Sync || lsp.PLSPID == 0) || phase == track.SyncAwaited || phase == track.SyncRunning
}

func namesSpeaker(e *track.Entry) bool {
	open := dissect.FindObject[*dissect.Open](e.Objects)
	return open != nil && dissect.FindTLV[*dissect.SpeakerEntityID](open.TLVs) != nil
}

func hasGeneralizedEnds(e *track.Entry) bool {
	return dissect.FindObject[*dissect.GeneralizedEndpoints](e.Objects) != nil
}

func isGMPLS(e *track.Entry) bool {
	return anyObject(e, func(o dissect.Object) bool {
		flags := dissect.FindTLV[*dissect.LSPExtendedFlags](o.Header().TLVs)
		return flags != nil && flags.GMPLS
	})
}

func isGMPLSWithoutEnds(e *track.Entry) bool { return isGMPLS(e) && !e.Has(dissect.ClassEndpoints) }

func usesP2MP(e *track.Entry) bool {
	lsp, rp := dissect.FindObject[*dissect.LSP](e.Objects), dissect.FindObject[*dissect.RP](e.Objects)
	return lsp != nil && (lsp.P2MP || lsp.Fragmented) || rp != nil && (rp.P2MP || rp.Fragmented) || e.Has(dissect.ClassS2LS)
}

func allocatesBinding(e *track.Entry) bool {
	lsp := dissect.FindObject[*dissect.LSP](e.Objects)
	return lsp != nil && lsp.PCEAllocation
}

// owesPolicy reports an SR path in a session whose Opens both list SR Policy associations.
func owesPolicy(e *track.Entry) bool {
	listed := e.Session.InBothOpens(func(c *track.Capabilities) bool {
		return slices.Contains(c.AssociationTypes, dissect.AssociationSRPolicy)
	})
	return listed != track.No && (setupType(dissect.SetupSR)(e) || setupType(dissect.SetupSRv6)(e))
}

func asksForPathInGroup(e *track.Entry) bool {
	return e.Message.Type == dissect.MessagePCReq && e.Has(dissect.ClassAssociation)
}

func inSeveralDisjointGroups(e *track.Entry) bool {
	groups := 0
	for _, o := range e.Objects {
		if a, ok := o.(*dissect.Association); ok && a.Type == dissect.AssociationDisjoint && !a.Remove {
			groups++
		}
	}
	return groups > 1
}

// SetsOpen is noted on a PCC that has sent an SVEC. The rest of its set may come in other messages until then.
type SetsOpen struct{ Until track.Instant }

func mayBeInSet(e *track.Entry) bool {
	if e.Message.Type != dissect.MessagePCReq {
		return e.Message.Has(dissect.ClassSVEC)
	}
	sets := track.Noted[SetsOpen](&e.Sender.Notes)
	return e.Message.Has(dissect.ClassSVEC) || sets != nil && e.At.Time < sets.Until || !e.Sender.SinceOpen
}

// hasUnreadableHop reports a segment for a receiver that may not support its kind, and to which it is then malformed.
func hasUnreadableHop(e *track.Entry) bool {
	return anyHop(e, func(hop dissect.Subobject) bool {
		switch hop.(type) {
		case *dissect.SRHop:
			return e.Receiver.ReadsSRHops() != track.Yes
		case *dissect.SRv6Hop:
			return e.Receiver.Supports(dissect.SetupSRv6) != track.Yes && !e.Receiver.Form.Ever(track.WithSRv6SIDOrNAI)
		}
		return false
	})
}

func asksForVSPT(e *track.Entry) bool {
	const vsptFlag = 0x40
	rp := dissect.FindObject[*dissect.RP](e.Objects)
	return rp != nil && rp.Flags&vsptFlag != 0
}

func messageType(t dissect.MessageType) entryTest {
	return func(e *track.Entry) bool { return e.Message.Type == t }
}

func object(class dissect.ObjectClass) entryTest {
	return func(e *track.Entry) bool { return e.Has(class) }
}

func anyObject(e *track.Entry, matches func(dissect.Object) bool) bool {
	return slices.ContainsFunc(e.Objects, matches)
}

func setupType(t dissect.SetupType) entryTest {
	return func(e *track.Entry) bool {
		return anyObject(e, func(o dissect.Object) bool {
			if list := dissect.FindTLV[*dissect.SetupTypeCapability](o.Header().TLVs); list != nil {
				return t != dissect.SetupSR && slices.Contains(list.Types, t)
			}
			stated := dissect.FindTLV[*dissect.PathSetupType](o.Header().TLVs)
			return stated != nil && stated.Type == t
		})
	}
}

func association(types ...dissect.AssociationType) entryTest {
	return func(e *track.Entry) bool {
		return anyObject(e, func(o dissect.Object) bool {
			a, ok := o.(*dissect.Association)
			return ok && slices.Contains(types, a.Type)
		})
	}
}

func tlv(types ...dissect.TLVType) entryTest {
	return func(e *track.Entry) bool {
		return anyObject(e, func(o dissect.Object) bool {
			return slices.ContainsFunc(o.Header().TLVs, func(t dissect.TLV) bool { return slices.Contains(types, t.Header().TLVType) })
		})
	}
}

// anyHop looks only at decoded hops, since deferred ones are all IPv4.
func anyHop(e *track.Entry, matches func(dissect.Subobject) bool) bool {
	return anyObject(e, func(o dissect.Object) bool {
		switch route := o.(type) {
		case *dissect.ERO:
			return slices.ContainsFunc(route.Subobjects, matches)
		case *dissect.RRO:
			return slices.ContainsFunc(route.Subobjects, matches)
		}
		return false
	})
}

func srHop(matches func(*dissect.SRHop) bool) entryTest {
	return func(e *track.Entry) bool {
		return anyHop(e, func(hop dissect.Subobject) bool {
			segment, ok := hop.(*dissect.SRHop)
			return ok && matches(segment)
		})
	}
}

func hasNAI(hop *dissect.SRHop) bool { return !hop.NoNAI }

func hasLabel(hop *dissect.SRHop) bool { return hop.MPLS && !hop.NoSID }

func hasFullLabelEntry(hop *dissect.SRHop) bool { return hasLabel(hop) && hop.FullLabelEntry }

// needsConversion reports an index, or an NAI alone, of which the PCC must make a label.
func needsConversion(hop *dissect.SRHop) bool { return !hop.MPLS && (!hop.NoSID || !hop.NoNAI) }

// hopAlgorithm reports an SR or SRv6 hop with the A flag, which both have in their fourth byte.
func hopAlgorithm(e *track.Entry) bool {
	const flagsOffset, algorithmFlag = 3, 0x10
	return anyHop(e, func(hop dissect.Subobject) bool {
		switch hop.(type) {
		case *dissect.SRHop, *dissect.SRv6Hop:
			raw := e.Message.Bytes(hop.Header().Span)
			return len(raw) > flagsOffset && raw[flagsOffset]&algorithmFlag != 0
		}
		return false
	})
}
