package rfc8664

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var capabilityMissing = &judge.Rule{
	ID: "sr-capability-missing", Section: "5.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 12),
	Summary: "An Open lists SR and lacks the SR-PCE-CAPABILITY sub-TLV",
	Meaning: "Setup type 1 must come with the sub-TLV inside PATH-SETUP-TYPE-CAPABILITY. A receiver that supports SR must send the PCErr. " +
		"The values that a PCErr suggests for the next Open are not judged.",
	Why:        "The PCE does not know how many labels the PCC can push, and must close the session.",
	UsualCause: "The capability is sent in its pre-standard place, at the top of the OPEN object.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		list := dissect.FindTLV[*dissect.SetupTypeCapability](o.Open.TLVs)
		if list != nil && slices.Contains(list.Types, dissect.SetupSR) && v.Breaks(dissect.FindTLV[*dissect.SRCapability](list.TLVs) == nil) {
			v.Blame(list.Span, "The Open lists the SR setup type and has no SR-PCE-CAPABILITY sub-TLV.").
				OwedIfAnnounced(func(c *track.Capabilities) bool { return slices.Contains(c.SetupTypes, dissect.SetupSR) })
		}
	}),
}

var capabilityFromPCE = &judge.Rule{
	ID: "sr-capability-from-pce", Section: "5.1", Level: judge.Must, Severity: judge.Note,
	Summary:    "A PCE announces a SID depth",
	Meaning:    "The values of the SR capability mean something only from a PCC. A PCE must send N clear, X set and depth 0.",
	Why:        "PCCs ignore it.",
	UsualCause: "One encoder serves both roles.",
	Judge: judge.On(func(v *judge.Verdict, o *track.RoleKnown) {
		sr := o.Capabilities.SR
		if sr != nil && !o.Sender.IsPCC() && v.Knows(o.Session.RoleProof > track.ByGuess) && v.Breaks(sr.MSD != 0 || !sr.UnlimitedDepth || sr.ResolvesNAI) {
			v.Blame(sr.Span, "The PCE announces %s; a PCE must send depth 0, X set and N clear.", describe(sr))
		}
	}),
}

func describe(sr *dissect.SRCapability) string {
	state := map[bool]string{true: "set", false: "clear"}
	return fmt.Sprintf("SID depth %d, X %s and N %s", sr.MSD, state[sr.UnlimitedDepth], state[sr.ResolvesNAI])
}

var subTLVUnassigned = &judge.Rule{
	ID: "pst-sub-tlv-unassigned", Section: "4.1.1", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "A sub-TLV of PATH-SETUP-TYPE-CAPABILITY that is not in its registry",
	Meaning:    "These sub-TLVs have a registry of their own, and no others may be sent.",
	Why:        "The peer ignores it, and with it the capability.",
	UsualCause: "A number from a draft, or a length that takes in the next TLV of the OPEN object.",
	Judge: judge.On(func(v *judge.Verdict, o *track.Opened) {
		list := dissect.FindTLV[*dissect.SetupTypeCapability](o.Open.TLVs)
		if list == nil || len(list.TLVs) == 0 {
			return
		}
		// Every registered sub-TLV is typed, and a malformed Open is not judged.
		if raw := dissect.FindTLV[*dissect.RawTLV](list.TLVs); v.Breaks(raw != nil) {
			v.Blame(raw.Span, "PATH-SETUP-TYPE-CAPABILITY has a sub-TLV of type %d, which is not assigned there.", uint16(raw.TLVType))
		}
	}),
}
