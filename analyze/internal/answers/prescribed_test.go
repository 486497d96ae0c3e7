package answers_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func TestCodesOfLocalKnowledge(t *testing.T) {
	tooDeep := func(hop pcep.Subobject, value uint8, earns Expectation) Script {
		return func(x *Exchange) {
			x.Start(SR(1, 16001))
			x.PCESends(SR(1).Via(append(pcep.Labels(16001, 16002, 16003), hop)...).Update(1), Fault("sr-msd-exceeded", "10/3"))
			x.PCCSends(Refusal(1, 10, value), earns)
		}
	}
	mismatch := func(value uint8, earns Expectation) Script {
		return func(x *Exchange) {
			x.Start(LSP(1).In(Disjoint(pcep.LinkDiverse)))
			x.PCCSends(LSP(2).In(Disjoint(pcep.NodeDiverse)).Report(0), Fault("disjoint-flags-mismatch", "26/6"))
			x.PCESends(PCErr(26, value), earns)
		}
	}
	Scenarios(t,
		Scenario{Name: "a PCC may lack the NAI type of a path that is too deep", Script: tooDeep(pcep.NodeSegment(16004, Tail), 13, Rightly())},
		Scenario{Name: "not if it has no NAI", Script: tooDeep(pcep.Labels(16004)[0], 13, WrongCode("10/3"))},
		Scenario{Name: "it may refuse any label by policy", Script: tooDeep(pcep.Labels(16004)[0], 2, Rightly())},
		Scenario{Name: "a disjoint group may be configured with other flags", Script: mismatch(5, Rightly())},
		Scenario{Name: "or be outside the configured range", Script: mismatch(8, Rightly())},
		Scenario{Name: "a group that is joined by a report is not unknown", Script: mismatch(4, WrongCode("26/6"))},
		Scenario{Name: "that of a path request may be", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(Request(1, Disjoint(pcep.LinkDiverse, pcep.ObjectiveFunctions(1))), Fault("disjoint-objective-invalid", "10/32"))
			x.PCESends(Rejection(1, 26, 4), Rightly())
		}},
	)
}

func TestALimitOnGroupsBesideAnotherFault(t *testing.T) {
	refuseNameless := func(lsp pcep.Tunnel, earns Expectation) Script {
		return func(x *Exchange) {
			x.Start()
			x.PCESends(lsp.Named("").Initiate(1), Fault("initiate-name-missing", "10/8"))
			x.PCCSends(Refusal(1, 26, 3), earns)
		}
	}
	Scenarios(t,
		Scenario{Name: "the PCC may have no room for the group", Script: refuseNameless(Working(1), Rightly())},
		Scenario{Name: "the request names no group", Script: refuseNameless(LSP(1), WrongCode("10/8"))},
	)
}

func TestCodesOfConvertingHops(t *testing.T) {
	tooDeep := func(hop pcep.Subobject, value uint8, earns Expectation) Script {
		return func(x *Exchange) {
			x.Establish(pcep.Open(Stateful(), RSVPAndSR(ResolvesNAI, 1)), PCEOpen())
			x.Sync(SR(1, 16001))
			x.PCESends(SR(1).Via(hop, hop).Update(1), Fault("sr-msd-exceeded", "10/3"))
			x.PCCSends(Refusal(1, 10, value), earns)
		}
	}
	label := pcep.Labels(16002)[0]
	index := pcep.RawSubobject(36, []byte{0, 8, 0, 0, 0, 5})
	address := pcep.RawSubobject(36, []byte{0x10, 4, 192, 0, 2, 9})
	fullEntry := pcep.RawSubobject(36, []byte{0, 11, 1, 0, 1, 0})
	Scenarios(t,
		Scenario{Name: "an index may exceed the SRGB", Script: tooDeep(index, 17, Rightly())},
		Scenario{Name: "a label cannot", Script: tooDeep(label, 17, WrongCode("10/3"))},
		Scenario{Name: "an NAI may have no SID", Script: tooDeep(address, 15, Rightly())},
		Scenario{Name: "an index is no label", Script: tooDeep(index, 2, WrongCode("10/3"))},
		Scenario{Name: "a full label entry may have a bad format", Script: tooDeep(fullEntry, 4, Rightly())},
		Scenario{Name: "a bare label cannot", Script: tooDeep(label, 4, WrongCode("10/3"))},
	)
}

func TestCodesOfPathComputation(t *testing.T) {
	refuse := func(errorType, value uint8, earns Expectation, objects ...pcep.Object) Script {
		return func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.Open())
			x.PCCSends(pcep.Request(objects...), Fault("request-p-flag", "10/1"))
			x.PCESends(Rejection(1, errorType, value), earns)
		}
	}
	rp, ends := pcep.RP(1, 0), EndPoints().WithoutP()
	generalized := pcep.RawObject(4, 5, make([]byte, 4), pcep.RawTLV(39, []byte{192, 0, 2, 1}), pcep.RawTLV(39, []byte{192, 0, 2, 9})).WithP()
	exclusion := pcep.IRO(pcep.RawSubobject(33, []byte{0, 0, 99, 4, 0, 0}))
	Scenarios(t,
		Scenario{Name: "a set may lack a request", Script: refuse(7, 0, Rightly(), pcep.SVEC(0, 1, 2), rp, ends)},
		Scenario{Name: "a lone request is in no set", Script: refuse(7, 0, WrongCode("10/1"), rp, ends)},
		Scenario{Name: "the PCE may lack BRPC", Script: refuse(13, 1, Rightly(), pcep.RP(1, 0x40), ends)},
		Scenario{Name: "or an exclusion", Script: refuse(11, 99, Rightly(), rp, ends, exclusion)},
		Scenario{Name: "or the will to be a parent", Script: refuse(28, 2, Rightly(), pcep.RP(1, 0, pcep.RawTLV(15, []byte{0, 0, 0, 1})), ends)},
		Scenario{Name: "or the memory to assign wavelengths", Script: refuse(27, 1, Rightly(), rp, ends, pcep.RawObject(42, 1, make([]byte, 4)))},
		Scenario{Name: "or the GMPLS capability", Script: refuse(10, 31, Rightly(), rp.WithoutP(), generalized)},
		Scenario{Name: "which plain end points do not need", Script: refuse(10, 31, WrongCode("10/1"), rp, ends)},
	)
}

func TestSeveralDisjointGroups(t *testing.T) {
	cannotJoin := func(earns Expectation, others ...pcep.Object) Script {
		return func(x *Exchange) {
			x.Start(LSP(1).In(Disjoint(pcep.LinkDiverse)))
			x.PCCSends(LSP(2).In(append(others, Disjoint(pcep.NodeDiverse))...).Report(0), Fault("disjoint-flags-mismatch", "26/6"))
			x.PCESends(PCErr(26, 7), earns)
		}
	}
	Scenarios(t,
		Scenario{Name: "a PCE may be unable to keep two", Script: cannotJoin(Rightly(), pcep.Association(2, 10, Router, pcep.DisjointConfiguration(pcep.LinkDiverse)))},
		Scenario{Name: "with one the code is too vague", Script: cannotJoin(WrongCode("26/6"))},
	)
}

func TestInvalidOpenAsTheAnswerToAFaultyOne(t *testing.T) {
	faulty := pcep.Open(pcep.SetupTypes([]uint8{1}))
	Scenarios(t,
		Scenario{Name: "a PCE that sends no Open may insist on TLS", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(faulty, Fault("sr-capability-missing", "10/12"))
			x.PCESends(PCErr(1, 1), Rightly())
		}},
		Scenario{Name: "one that has sent its own does not", Script: func(x *Exchange) {
			x.Dial()
			x.PCESends(PCEOpen())
			x.PCCSends(faulty, Fault("sr-capability-missing", "10/12"))
			x.PCESends(PCErr(1, 1), WrongCode("10/12"))
		}},
	)
}

func TestConfiguredGroupsBesideAnotherFault(t *testing.T) {
	const protection, policy, singleSided, doubleSided = 1, 3, 4, 5
	refuseNameless := func(groupType uint16, value uint8, earns Expectation) Script {
		return func(x *Exchange) {
			open := pcep.Open(Stateful(), pcep.AssociationTypes(groupType), pcep.AssociationRange(singleSided, 1000, 100))
			x.Establish(open, open)
			x.Sync()
			x.PCESends(LSP(1).Named("").In(pcep.Association(groupType, 5, Router)).Initiate(1), Fault("initiate-name-missing", "10/8"))
			x.PCCSends(Refusal(1, 26, value), earns)
		}
	}
	Scenarios(t,
		Scenario{Name: "a policy may not be configured", Script: refuseNameless(policy, 4, Rightly())},
		Scenario{Name: "or be configured otherwise", Script: refuseNameless(policy, 5, Rightly())},
		Scenario{Name: "it has no range", Script: refuseNameless(policy, 8, WrongCode("10/8"))},
		Scenario{Name: "a bidirectional group has", Script: refuseNameless(doubleSided, 8, Rightly())},
		Scenario{Name: "path protection is never configured", Script: refuseNameless(protection, 5, WrongCode("10/8"))},
	)
}

func TestOtherGroundsToRefuseAFaultyOpen(t *testing.T) {
	refuse := func(answer pcep.Message, earns Expectation, tlvs ...pcep.TLV) Script {
		return func(x *Exchange) {
			x.Dial()
			x.PCESends(PCEOpen())
			x.PCCSends(pcep.Open(append(tlvs, pcep.SetupTypes([]uint8{1}))...), Fault("sr-capability-missing", "10/12"))
			x.PCESends(answer, earns)
		}
	}
	Scenarios(t,
		Scenario{Name: "its timers may be unacceptable", Script: refuse(PCErr(1, 3), Rightly())},
		Scenario{Name: "or negotiable", Script: refuse(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(10, 40, 1)), Rightly())},
		Scenario{Name: "its identity may be in use", Script: refuse(PCErr(20, 7), Rightly(), pcep.SpeakerID("r1"))},
		Scenario{Name: "not if it gives none", Script: refuse(PCErr(20, 7), WrongCode("10/12"))},
	)
}
