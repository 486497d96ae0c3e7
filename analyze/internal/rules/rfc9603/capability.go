package rfc9603

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// The MSD types of SRv6 (RFC 9352 §4).
const (
	maxSegmentsLeft = 41
	maxEndPop       = 42
	maxHeadEncaps   = 44
	maxEndD         = 45
)

// setupTypesWithSRv6 returns the Open's list if SRv6 is in it, and else nil.
func setupTypesWithSRv6(o *track.Opened) *dissect.SetupTypeCapability {
	if list := dissect.FindTLV[*dissect.SetupTypeCapability](o.Open.TLVs); list != nil && slices.Contains(list.Types, dissect.SetupSRv6) {
		return list
	}
	return nil
}

var capabilityMissing = &judge.Rule{
	ID: "srv6-capability-missing", Section: "5.1", Level: judge.Must, Severity: judge.Warning,
	Allows:     judge.PCErr(10, 34),
	Summary:    "An Open lists SRv6 and lacks the SRv6-PCE-CAPABILITY sub-TLV",
	Meaning:    "Setup type 3 must come with the sub-TLV inside PATH-SETUP-TYPE-CAPABILITY. PCErr 10/34 (Missing PCE-SRv6-CAPABILITY sub-TLV) is a correct answer, and is not required.",
	Why:        "A strict peer closes the session, or refuses every SRv6 path.",
	UsualCause: "The sub-TLV is left out when it has no flag and no MSD to carry.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		if list := setupTypesWithSRv6(o); list != nil && v.Breaks(dissect.FindTLV[*dissect.SRv6Capability](list.TLVs) == nil) {
			v.Blame(list.Span, "The Open lists the SRv6 setup type and has no SRv6-PCE-CAPABILITY sub-TLV.")
		}
	}),
}

var msdTypeInvalid = &judge.Rule{
	ID: "srv6-msd-type-invalid", Section: "5.1", Level: judge.Must, Severity: judge.Warning,
	Allows:     judge.PCErr(1, 1),
	Summary:    "The SRv6 capability has an MSD type that is not one of SRv6's",
	Meaning:    "The types are 41, 42, 44 and 45. PCErr 1/1 (invalid Open) is a correct answer, and is not required.",
	Why:        "A strict PCE refuses the session; another does not learn the limit.",
	UsualCause: "Type 1, the depth of an MPLS label stack, or a type from a draft.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		list := setupTypesWithSRv6(o)
		if list == nil {
			return
		}
		if srv6 := dissect.FindTLV[*dissect.SRv6Capability](list.TLVs); srv6 != nil && len(srv6.MSDs) > 0 {
			if i := slices.IndexFunc(srv6.MSDs, isForeign); v.Breaks(i >= 0) {
				v.Blame(srv6.Span, "The SRv6 capability has MSD type %d; those of SRv6 are 41, 42, 44 and 45.", srv6.MSDs[i].Type)
			}
		}
	}),
}

func isForeign(msd dissect.MSD) bool {
	return msd.Type != maxSegmentsLeft && msd.Type != maxEndPop && msd.Type != maxHeadEncaps && msd.Type != maxEndD
}

var capabilityFromPCE = &judge.Rule{
	ID: "srv6-capability-from-pce", Section: "5.1", Level: judge.Must, Severity: judge.Note,
	Summary:    "A PCE announces an SRv6 SID depth or the N flag",
	Meaning:    "They mean something only from a PCC, and a PCE must leave them out. It may set the S flag of RFC 9933.",
	Why:        "PCCs ignore them.",
	UsualCause: "One encoder serves both roles.",
	Judge: judge.On(func(v *judge.Verdict, o *track.RoleKnown) {
		srv6 := o.Capabilities.SRv6
		if srv6 == nil || o.Sender.IsPCC() || !v.Knows(o.Session.RoleProof > track.ByGuess) {
			return
		}
		if len(srv6.MSDs) > 0 {
			v.Blame(srv6.Span, "The PCE's SRv6 capability has MSD type %d with the value %d; only a PCC may send one.", srv6.MSDs[0].Type, srv6.MSDs[0].Value)
		} else if v.Breaks(srv6.ResolvesNAI) {
			v.Blame(srv6.Span, "The PCE's SRv6 capability has the N flag, which only a PCC may set.")
		}
	}),
}
