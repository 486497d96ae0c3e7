package rfc9862

import (
	"cmp"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// mayQuotePCE reports that what a report says of its path may be a PCE's words.
func mayQuotePCE(e *track.PathEntry) bool {
	if e.Kind != track.Report {
		return false
	}
	srp := dissect.FindObject[*dissect.SRP](e.Objects)
	return e.Known.Steered || srp != nil && srp.ID != 0 || dissect.FindObject[*dissect.LSP](e.Objects).Create
}

// mayQuoteUnseenPCE is mayQuotePCE for words that the capture may lack, such as those of an earlier session.
func mayQuoteUnseenPCE(e *track.PathEntry) bool {
	lsp := dissect.FindObject[*dissect.LSP](e.Objects)
	allSeen := e.Receiver.AllRequestsSeen() && e.Table.Whole()
	return e.Kind == track.Report && (lsp.Create || !allSeen && (lsp.Delegate || mayQuotePCE(e)))
}

// The Protocol-Origin of a path that a PCE made, and the value that BGP-LS has for it.
const (
	originPCEP        = 10
	originPCEPInBGPLS = 1
)

var originWrong = &judge.Rule{
	ID: "policy-origin-wrong", Section: "4.5.2", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(26, 21), Repeat: judge.OncePerSide, Unless: judge.Idle,
	Summary:    "A candidate path from a PCE has a Protocol-Origin other than 10",
	Meaning:    "A PCInitiate always has 10. The value 1 means the same in BGP-LS, and must not be used in PCEP.",
	Why:        "Between paths of one preference the higher origin wins, so another path may carry the traffic.",
	UsualCause: "The field is left at 0, or is copied from BGP-LS.",
	Judge: onAssociation(func(v *judge.Verdict, a *track.PolicyAssociated) {
		tlv := dissect.FindTLV[*dissect.CandidatePathID](a.Object.TLVs)
		// An update must repeat the identifier, whatever that is.
		if tlv == nil || a.Kind == track.Update {
			return
		}
		if origin := tlv.ProtocolOrigin; v.Breaks(origin == originPCEPInBGPLS || a.Kind == track.Instantiation && origin != originPCEP) && !mayQuotePCE(a.PathEntry) {
			v.Blame(tlv.Span, "%s has Protocol-Origin %d. A path that comes from a PCE has 10.", a.Title(), origin)
		}
	}),
}

// onName checks the names of a policy and of its path, unless the sender may only repeat its peer's.
func onName(wrong func(name []byte) bool, blame func(v *judge.Verdict, at dissect.Span, whose string, name []byte)) judge.Checks {
	check := func(v *judge.Verdict, a *track.PolicyAssociated, at dissect.Span, whose string, name []byte) {
		if v.Breaks(wrong(name)) && !mayQuoteUnseenPCE(a.PathEntry) && !mayQuotePCC(a.PathEntry, name) {
			blame(v, at, whose, name)
		}
	}
	return onAssociation(func(v *judge.Verdict, a *track.PolicyAssociated) {
		if tlv := dissect.FindTLV[*dissect.PolicyName](a.Object.TLVs); tlv != nil {
			check(v, a, tlv.Span, "SR Policy", tlv.Name)
		}
		if tlv := dissect.FindTLV[*dissect.CandidatePathName](a.Object.TLVs); tlv != nil {
			check(v, a, tlv.Span, "candidate path", tlv.Name)
		}
	})
}

func mayQuotePCC(e *track.PathEntry, name []byte) bool {
	if e.Kind != track.Update {
		return false
	}
	if !e.Alive {
		return true
	}
	reported := e.Known.Steering.StatedCandidate()
	if reported == nil {
		return !e.Table.Whole()
	}
	return reported.PolicyName == string(name) || reported.Name == string(name)
}

var nameInvalid = &judge.Rule{
	ID: "policy-name-invalid", Section: "4.5.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(10, 11), Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary:    "The name of an SR Policy or candidate path is empty, or not printable ASCII",
	Meaning:    "A name has at least one character, and no closing NUL (also §4.5.3). A side that may only repeat its peer's name is not blamed.",
	Why:        "The two sides show different names, or take one for two.",
	UsualCause: "The length counts the padding, or the end of a C string.",
	Judge: onName(func(name []byte) bool {
		return len(name) == 0 || slices.ContainsFunc(name, func(b byte) bool { return b < ' ' || b > '~' })
	}, func(v *judge.Verdict, at dissect.Span, whose string, name []byte) {
		if len(name) == 0 {
			v.Blame(at, "The %s name is empty.", whose)
		} else {
			v.Blame(at, "The %s name %s is not printable ASCII.", whose, track.Quoted(string(name)))
		}
	}),
}

const longestName = 255

var nameLong = &judge.Rule{
	ID: "policy-name-long", Section: "4.5.1", Level: judge.Should, Severity: judge.Warning,
	Repeat: judge.OncePerSide, Unless: judge.Idle | judge.Echoed,
	Summary:    "The name of an SR Policy or candidate path is longer than 255 bytes",
	Meaning:    "That limit is recommended (also §4.5.3). A side that may only repeat its peer's name is not blamed.",
	Why:        "The receiver may cut the name short.",
	UsualCause: "The name is generated from the path's constraints.",
	Judge: onName(func(name []byte) bool { return len(name) > longestName }, func(v *judge.Verdict, at dissect.Span, whose string, name []byte) {
		v.Blame(at, "The %s name is %d bytes long, and should be at most %d.", whose, len(name), longestName)
	}),
}

var tlvDuplicate = &judge.Rule{
	ID: "policy-tlv-duplicate", Section: "4.5", Level: judge.Advisory, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "A TLV of an SR Policy appears twice",
	Meaning:    "Of each type only the first counts, in the association, the LSP object and the Open (§5).",
	Why:        "The second value is silently ignored.",
	UsualCause: "A new value is appended, and the old one is kept.",
	Judge: onAssociation(func(v *judge.Verdict, a *track.PolicyAssociated) {
		tlvs := a.Object.TLVs
		blameSecond(v, cmp.Or(track.SecondTLV[*dissect.ExtendedAssociationID](tlvs), track.SecondTLV[*dissect.CandidatePathID](tlvs),
			track.SecondTLV[*dissect.PolicyName](tlvs), track.SecondTLV[*dissect.CandidatePathName](tlvs), track.SecondTLV[*dissect.Preference](tlvs)))
	}).And(judge.On(func(v *judge.Verdict, s *track.Steered) {
		if tlvs := s.LSP.TLVs; s.Label.Steering.OrNone().Candidate.Exists() {
			blameSecond(v, cmp.Or(track.SecondTLV[*dissect.ComputationPriority](tlvs), track.SecondTLV[*dissect.ExplicitNullPolicy](tlvs), track.SecondTLV[*dissect.Invalidation](tlvs)))
		}
	}), judge.On(func(v *judge.Verdict, o *track.Opened) {
		if second := track.SecondTLV[*dissect.PolicyCapability](o.Open.TLVs); second != nil {
			blameSecond(v, second)
		}
	})),
}

func blameSecond(v *judge.Verdict, second *dissect.TLVHeader) {
	if v.Breaks(second != nil) {
		v.Cause(second.TLVType.String()).Blame(second.Span, "A second %s TLV appears in one object. Only the first counts.", second.TLVType)
	}
}

var dropStateFromPCE = &judge.Rule{
	ID: "policy-drop-state-from-pce", Section: "5.2.3", Level: judge.Must, Severity: judge.Warning,
	Repeat: judge.OncePerSide, Unless: judge.Idle,
	Summary:    "A PCE says that a path is dropping its traffic",
	Meaning:    "The Oper field of the INVALIDATION TLV is the PCC's to report, and a PCE must send 0.",
	Why:        "The PCC ignores it. If Config was meant, drop-upon-invalid stays off.",
	UsualCause: "The Oper and Config bytes are swapped, or the TLV of a report is reused.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		if tlv := dissect.FindTLV[*dissect.Invalidation](s.LSP.TLVs); tlv != nil && s.Kind.IsRequest() && v.Breaks(tlv.Dropping) {
			v.Blame(tlv.Span, "%s sets the Dropping flag of the INVALIDATION TLV, which only a PCC may.", s.Title())
		}
	}),
}
