package rfc9862_test

import (
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// refused is a pair in which the PCE asks for a faulty path and gets the right PCErr, or asks for a sound one.
func refused(rule analyze.RuleID, faulty, sound pcep.Tunnel, errorType, value uint8, owed ...string) Pair {
	return Pair{Rule: rule, Fires: func(x *Exchange) {
		start(x)
		x.PCESends(faulty.Initiate(1), Fault(rule, owed...))
		x.PCCSends(Refusal(1, errorType, value), Rightly())
		x.PastWindow()
	}, NearMiss: carriedOut(sound)}
}

// tolerated is a pair in which the PCE asks for a path with a harmless fault, which the PCC repeats.
func tolerated(rule analyze.RuleID, faulty, sound pcep.Tunnel) Pair {
	return Pair{Rule: rule, Fires: carriedOut(faulty, Warning(rule)), NearMiss: carriedOut(sound)}
}

func carriedOut(t pcep.Tunnel, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x)
		x.PCESends(t.Initiate(1), earns...)
		x.PCCSends(created(t).Report(1))
		x.PCCSends(created(t).Report(0))
	}
}

func associated(id uint16, tlvs ...pcep.TLV) pcep.Tunnel {
	return bare(1).In(pcep.Association(6, id, Router, tlvs...))
}

func associationPairs() []Pair {
	gold := pcepext.PolicyID(100, Tail)
	from := func(origin uint8) pcep.Tunnel {
		return InPolicy(bare(1), 100, pcepext.CandidatePath(origin, 0, Controller, 1))
	}
	named := func(length int) pcep.Tunnel { return Candidate(1, pcepext.PolicyName(strings.Repeat("a", length))) }
	one, other := Candidate(1).Groups[0], pcepext.Policy(Router, 200, Tail, PathID(1))
	return []Pair{
		refused("policy-association-id", associated(0, gold, PathID(1)), Candidate(1), 26, 20, "26/20"),
		refused("policy-id-invalid", associated(1, PathID(1)), associated(1, pcepext.PolicyID(100, "::"), PathID(1)), 6, 21, "26/20", "6/21"),
		refused("policy-colour-zero", InPolicy(bare(1), 0, PathID(1)), associated(1, pcepext.PolicyID(1, "0.0.0.0"), PathID(1)), 26, 20, "26/20"),
		refused("policy-path-id-missing", InPolicy(bare(1), 100), Candidate(1), 6, 21, "6/21"),
		refused("policy-several", bare(1).In(one, other), bare(1).In(one, one), 26, 7, "26/7"),
		tolerated("policy-origin-wrong", from(pcepext.FromConfiguration), from(pcepext.FromPCEP)),
		tolerated("policy-name-invalid", Candidate(1, pcepext.CandidatePathName("gold\x00")), Candidate(1, pcepext.CandidatePathName("gold ~"))),
		tolerated("policy-name-long", named(256), named(255)),
		{Rule: "policy-tlv-duplicate", Fires: func(x *Exchange) {
			start(x)
			x.PCCSends(Candidate(1, pcepext.Preference(1), pcepext.Preference(2)).Report(0), Note("policy-tlv-duplicate"))
			x.WantFirstLSP("has the first preference", func(l analyze.LSP) bool { return l.Steering.Candidate.Preference == 1 })
		}, NearMiss: carriedOut(Candidate(1, pcepext.Preference(1)))},
		{Rule: "policy-drop-state-from-pce", Fires: func(x *Exchange) {
			start(x, Candidate(1))
			x.PCESends(WithTLVs(Candidate(1), pcepext.Invalidation(true, false)).Update(1), Warning("policy-drop-state-from-pce"))
		}, NearMiss: carriedOut(WithTLVs(Candidate(1), pcepext.Invalidation(false, true)))},
	}
}

func associationScenarios() []Scenario {
	colorless := InPolicy(bare(1), 0, PathID(1))
	return []Scenario{
		{Name: "a faulty policy that is carried out has one finding, and a missing answer", Script: func(x *Exchange) {
			start(x)
			x.PCESends(colorless.Initiate(1), Fault("policy-colour-zero"), Unanswered("26/20"))
			x.PCCSends(created(colorless).Report(1))
			x.PCCSends(created(colorless).Report(0))
			x.PastWindow()
		}},
		{Name: "an extended ID of the wrong length is not a missing TLV", Script: func(x *Exchange) {
			start(x)
			x.PCESends(associated(1, pcep.ExtendedID([]byte{0, 0, 0, 100}), PathID(1)).Initiate(1), Fault("policy-id-invalid", "26/20").Saying("4 bytes"))
			x.PCCSends(Refusal(1, 26, 9), WrongCode("26/20"))
		}},
		{Name: "a PCE that does not list the type owes nothing", Script: func(x *Exchange) {
			establish(x, offering(0), nil)
			x.PCCSends(colorless.Report(0), Fault("policy-colour-zero"), Warning("policy-not-advertised"))
			x.PCCSends(colorless.Report(0))
			x.PastWindow()
		}},
		{Name: "a departure needs no path identifier, and one from all groups no policy", Script: func(x *Exchange) {
			start(x, Candidate(1), Candidate(2))
			x.PCCSends(bare(1).In(pcepext.Policy(Router, 100, Tail).WithR()).Report(0))
			x.PCCSends(bare(2).In(pcep.Association(6, 0xffff, Router).WithR()).Report(0))
		}},
		{Name: "a PCC's own empty name and BGP-LS origin, which the PCE repeats", Script: func(x *Exchange) {
			odd := InPolicy(bare(1), 100, pcepext.CandidatePath(1, 0, Controller, 1), pcepext.PolicyName(""))
			start(x)
			x.PCCSends(odd.Report(0), Warning("policy-name-invalid").Saying("empty"), Warning("policy-origin-wrong"))
			x.PCESends(odd.Update(1))
		}},
		{Name: "fixed lengths and reserved bits have their general rules", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(InPolicy(bare(1), 100, PathID(1).Patch(5, 1)).Report(0), Warning("reserved-bits"))
			x.PCCSends(Candidate(2, pcep.RawTLV(59, make([]byte, 8))).Report(0), Fault("message-malformed"))
		}},
	}
}
