package rfc5440_test

import (
	"math"
	"math/bits"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func implausible(words ...string) Expectation { return Note("value-implausible").Saying(words...) }

func valuePairs() []Pair {
	return []Pair{{Rule: "value-implausible", Fires: func(x *Exchange) {
		x.Dial()
		x.PCCSends(pcep.Open(pcep.ObjectiveFunctions(256, 512)), implausible("256", "swapped it is 1 ("))
	}, NearMiss: func(x *Exchange) {
		x.Dial()
		x.PCCSends(pcep.Open(pcep.ObjectiveFunctions(1, 2, 0x7777)))
	}}}
}

// reportOf sends a report that has these objects after its LSP object.
func reportOf(name string, objects []pcep.Object, earns ...Expectation) Scenario {
	return Scenario{Name: name, Script: func(x *Exchange) {
		x.Start()
		x.PCCSends(pcep.Report(append([]pcep.Object{LSPObject(1)}, objects...)...), earns...)
	}}
}

func TestImplausibleValues(t *testing.T) {
	after := func(attributes ...pcep.Object) []pcep.Object {
		return append([]pcep.Object{ERO(1), RRO(1)}, attributes...)
	}
	swapped := func(value float32) float32 { return math.Float32frombits(bits.ReverseBytes32(math.Float32bits(value))) }
	Scenarios(t,
		reportOf("ordinary values", after(pcep.Bandwidth(5e10), pcep.Metric(2, 0, 0), pcep.Metric(14, 0, 3e-6), pcep.Metric(1, 1, math.MaxFloat32))),
		reportOf("minus one", after(pcep.Bandwidth(-1)), implausible("is -1", "none")),
		reportOf("an integer", after(pcep.Bandwidth(math.Float32frombits(125000))), implausible("integer 125000")),
		reportOf("a swapped float that is tiny", after(pcep.Bandwidth(swapped(1e6))), implausible("swapped it is 1000000")),
		reportOf("a swapped float that is negative", after(pcep.Bandwidth(swapped(1.25e9))), implausible("swapped it is 1250000000")),
		reportOf("two mistakes in one field", after(pcep.Metric(1, 0, float32(math.NaN())), pcep.Metric(2, 0, -20), pcep.Metric(3, 0, -30)),
			implausible("not a number"), implausible("is -20")),
		reportOf("a TLV type", after(pcep.LSPA(7, 7, pcep.RawTLV(0x2500, nil))), implausible("TLV type", "swapped it is 37")),
		reportOf("an enterprise", after(pcep.Vendor(9<<24, []byte("data"))), implausible("Cisco")),
		reportOf("an association type", append([]pcep.Object{pcep.Association(256, 7, Router)}, after()...), implausible("Association type")),
	)
}

func TestTheMisplacedObjectIsNamed(t *testing.T) {
	lspa, bandwidth, metric := pcep.LSPA(7, 7), pcep.Bandwidth(1e6), pcep.Metric(2, 0, 10)
	order := func(words string) Expectation { return Warning("object-order").Saying(words) }
	Scenarios(t,
		reportOf("actual attributes", []pcep.Object{ERO(1), bandwidth, metric, RRO(1), lspa, bandwidth, metric}),
		reportOf("the drafts' order", []pcep.Object{ERO(1), lspa, bandwidth, metric, RRO(1)}, order("LSPA comes before RRO")),
		reportOf("one too late", []pcep.Object{ERO(1), RRO(1), bandwidth, metric, lspa}, order("LSPA comes after BANDWIDTH")),
		reportOf("one too early", []pcep.Object{metric, ERO(1), RRO(1), lspa, bandwidth}, order("METRIC comes before")),
		reportOf("two causes", []pcep.Object{ERO(1), lspa, RRO(1), metric, metric, bandwidth}, order("LSPA comes before RRO"), order("BANDWIDTH comes after METRIC")),
		reportOf("a repetition", []pcep.Object{ERO(1), RRO(1), lspa, lspa}, order("A second LSPA")),
	)
}

func TestCausesAreCountedApart(t *testing.T) {
	Scenarios(t,
		Scenario{Name: "early code points", Script: func(x *Exchange) {
			early := func(subobjectType uint8) pcep.Subobject {
				return pcep.RawSubobject(subobjectType, pcep.Labels(16009)[0][2:])
			}
			report := pcep.Report(pcep.SRP(0, pcep.SetupType(1)), LSPObject(1), pcep.ERO(early(5), early(5)), pcep.RRO(early(6)))
			legacy := Warning("legacy-code-point").Times(2)
			x.Start()
			x.PCCSends(report, legacy.Saying("subobject 5"), legacy.Saying("subobject 6"))
			x.PCCSends(report)
		}},
		Scenario{Name: "message types", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.RawMessage(99), Warning("message-unknown").Times(2))
			x.PCCSends(pcep.RawMessage(98), Warning("message-unknown").Times(1))
			x.PCCSends(pcep.RawMessage(99))
		}},
		reportOf("reserved bits", []pcep.Object{ERO(1).Patch(1, 0x14), RRO(1).Patch(1, 0x14)}, Warning("reserved-bits").Saying("ERO"), Warning("reserved-bits").Saying("RRO")),
		Scenario{Name: "foreign objects", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.RawMessage(2, ERO(1), RRO(1), ERO(1)), Warning("object-foreign").Saying("ERO").Times(1), Warning("object-foreign").Saying("RRO"))
		}},
	)
}
