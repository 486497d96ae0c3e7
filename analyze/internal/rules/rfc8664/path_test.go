package rfc8664_test

import (
	"encoding/binary"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

const sidDepthMetric = 11

// startResolving starts a session whose PCC can turn an NAI into a SID, and has one SR LSP.
func startResolving(x *Exchange) {
	x.Establish(pcep.Open(Stateful(), RSVPAndSR(ResolvesNAI, SIDDepth)), PCEOpen())
	x.Sync(SR(1, 16009))
}

func srRequest(constraint pcep.Object) pcep.Message {
	return pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints(), constraint)
}

// segment is an SR subobject with a SID, and with any NT and flags: F is 8, S 4, C 2 and M 1.
func segment(typeAndFlags uint16, sid uint32) pcep.Subobject {
	return pcep.RawSubobject(36, binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint16(nil, typeAndFlags), sid))
}

// nodeWithoutSID is an SR subobject that has only an NAI, the tail end's.
func nodeWithoutSID() pcep.Subobject { return pcep.RawSubobject(36, []byte{0x10, 0x04, 192, 0, 2, 9}) }

func pathPairs() []Pair {
	withSubTLV := func(sub pcep.TLV) pcep.Message {
		return pcep.Open(pcep.SetupTypes([]uint8{1}, pcep.SRCapability(0, SIDDepth), sub))
	}
	leastDepth := pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints(), pcep.Metric(sidDepthMetric, 0, 0))
	return []Pair{
		{Rule: "sr-capability-missing", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 1})), Fault("sr-capability-missing", "10/12"))
			x.PCESends(PCErr(10, 12), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
			x.PCESends(PCEOpen())
			proposal := pcep.OpenObject(10, 40, 1, Stateful(), pcep.SetupTypes([]uint8{0, 1}))
			x.PCCSends(pcep.Error(pcep.Code(1, 4), proposal), Blameless())
		}},
		{Rule: "sr-capability-from-pce", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
			x.PCESends(pcep.Open(Stateful(), RSVPAndSR(0, 10)), Note("sr-capability-from-pce"))
			x.PCCSends(pcep.Keepalive())
			x.PCESends(pcep.Keepalive())
			x.Sync()
		}, NearMiss: func(x *Exchange) {
			x.Start()
		}},
		{Rule: "sr-msd-exceeded", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1, 16002, 16003, 16004, 16009).Update(1), Fault("sr-msd-exceeded", "10/3").Saying("4", "3"))
			x.PCCSends(Refusal(1, 10, 3), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1, 16002, 16003, 16009).Update(1))
		}},
		{Rule: "sr-ero-mixed", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(append(pcep.Labels(16002), pcep.Hops(Tail)...)...).Update(1), Fault("sr-ero-mixed", "10/5"))
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(append(pcep.Labels(16002), pcep.NodeSegment(16009, Tail))...).Update(1))
		}},
		{Rule: "sr-sid-and-nai-absent", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(pcep.RawSubobject(36, []byte{0x00, 0x0c})).Update(1), Fault("sr-sid-and-nai-absent", "10/6"))
			x.PCCSends(Refusal(1, 10, 6), Rightly())
		}, NearMiss: func(x *Exchange) {
			startResolving(x)
			x.PCESends(SR(1).Via(nodeWithoutSID()).Update(1))
		}},
		{Rule: "sr-metric-exceeds-msd", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(srRequest(pcep.Metric(sidDepthMetric, MetricBound, SIDDepth+1).WithP()), Fault("sr-metric-exceeds-msd", "10/9"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(srRequest(pcep.Metric(sidDepthMetric, MetricBound, SIDDepth)))
		}},
		{Rule: "sr-msd-invalid", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), RSVPAndSR(0, 0)), Warning("sr-msd-invalid"))
			x.PCESends(PCErr(10, 21), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful(), RSVPAndSR(UnlimitedDepth, 0)), PCEOpen())
			x.Sync()
		}},
		{Rule: "sr-nai-not-resolvable", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(nodeWithoutSID()).Update(1), Warning("sr-nai-not-resolvable"))
			x.PCCSends(Refusal(1, 4, 4), Rightly())
		}, NearMiss: func(x *Exchange) {
			startResolving(x)
			x.PCESends(SR(1).Via(nodeWithoutSID()).Update(1))
		}},
		{Rule: "sr-sids-inconsistent", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(segment(0x0008, 2), pcep.NodeSegment(16009, Tail)).Update(1), Fault("sr-sids-inconsistent", "10/20"))
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(segment(0x0008, 2), segment(0x0008, 9)).Update(1)) // two indexes
		}},
		{Rule: "sr-flags-invalid", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(segment(0x000a, 9)).Update(1), Fault("sr-flags-invalid", "10/11"))
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(segment(0x000b, 16009<<12)).Update(1)) // C with M
		}},
		{Rule: "sr-nai-type-unassigned", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(pcep.RawSubobject(36, []byte{0xf0, 0x01, 0x03, 0xe8, 0x90, 0, 192, 0, 2, 9})).Update(1), Fault("sr-nai-type-unassigned", "10/13"))
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(pcep.NodeSegment(16002, Elsewhere), segment(0xf009, 16009<<12)).Update(1)) // NT is ignored when F is set
		}},
		{Rule: "sr-label-implicit-null", Fires: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1, 16009, 3).Update(1), Fault("sr-label-implicit-null", "10/2"))
		}, NearMiss: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1, 16009, 0).Update(1)) // explicit null
		}},
		{Rule: "sr-rro-mixed", Fires: func(x *Exchange) {
			x.Start()
			mixed := pcep.RRO(append(pcep.Labels(16002), pcep.Hops(Tail)...)...)
			x.PCCSends(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), LSPObject(1), pcep.ERO(pcep.Labels(16002, 16009)...), mixed), Fault("sr-rro-mixed", "10/10"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCCSends(SR(1, 16002, 16009).Report(0))
		}},
		{Rule: "pst-sub-tlv-unassigned", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(withSubTLV(Stateful()), Note("pst-sub-tlv-unassigned").Saying("16"))
		}, NearMiss: func(x *Exchange) {
			const pcecc = 1
			x.Dial()
			x.PCCSends(withSubTLV(pcep.RawTLV(pcecc, []byte{0, 0, 0, 1})))
		}},
		{Rule: "sr-metric-not-bound", Fires: func(x *Exchange) {
			x.Start()
			x.PCCSends(leastDepth, Note("sr-metric-not-bound"))
		}, NearMiss: func(x *Exchange) {
			x.Establish(pcep.Open(RSVPAndSR(UnlimitedDepth, 0)), PCEOpen())
			x.PCCSends(leastDepth)
		}},
	}
}

func pathScenarios() []Scenario {
	deep := SR(1, 16002, 16003, 16004, 16009)
	onlySR := func(flags, depth uint8) pcep.Message {
		return pcep.Open(Stateful(), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(flags, depth)))
	}
	return []Scenario{
		{Name: "a PCInitiate can exceed the SID depth", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(deep.Initiate(1), Fault("sr-msd-exceeded", "10/3"))
		}},
		{Name: "a PCRep can exceed the SID depth", Script: func(x *Exchange) {
			x.Start()
			rp := pcep.RP(1, 0, pcep.SetupType(1))
			x.PCCSends(pcep.Request(rp, EndPoints()))
			x.PCESends(pcep.Reply(rp, pcep.ERO(deep.Route...)), Fault("sr-msd-exceeded", "10/3"))
		}},
		{Name: "the SID depth does not bind the PCC's own reports", Script: func(x *Exchange) {
			x.Start(deep)
		}},
		{Name: "the SID depth binds a forward path, and not a reverse one", Script: func(x *Exchange) {
			update := func(srpID uint32, flags byte) pcep.Message {
				attributes := func(pathID, flags byte) pcep.Object {
					return pcep.RawObject(45, 1, []byte{0, 0, 0, flags, 0, 0, 0, pathID})
				}
				return pcep.Update(pcep.SRP(srpID, pcep.SetupType(1)), Target(1),
					attributes(1, 0), pcep.ERO(pcep.Labels(16009)...), attributes(2, flags), pcep.ERO(deep.Route...))
			}
			const reverse = 8
			x.Start(SR(1, 16009))
			x.PCESends(update(1, reverse), Warning("multipath-not-negotiated"))
			x.PCCSends(SR(1, 16009).Report(1))
			x.PCESends(update(2, 0), Fault("sr-msd-exceeded", "10/3"))
		}},
		{Name: "a report may show a path that was configured with labels and addresses", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), LSPObject(1), pcep.ERO(pcep.Labels(16002)[0], nodeWithoutSID())))
			x.PastWindow()
		}},
		{Name: "a PCE without SR need not check SR hops", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), pcep.Open(Stateful()))
			x.Sync()
			mixed := pcep.RRO(append(pcep.Labels(16002), pcep.Hops(Tail)...)...)
			x.PCCSends(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), LSPObject(1), pcep.ERO(pcep.Labels(16002, 16009)...), mixed), Fault("sr-rro-mixed"))
			x.PCESends(PCErr(10, 11), Rightly())
			x.PastWindow()
		}},
		{Name: "the X flag lifts the SID depth", Script: func(x *Exchange) {
			x.Establish(onlySR(UnlimitedDepth, 0), PCEOpen())
			x.Sync()
			x.PCESends(deep.Initiate(1))
		}},
		{Name: "an SRLG subobject is no SID", Script: func(x *Exchange) {
			x.Start(SR(1, 16009))
			x.PCESends(SR(1).Via(append(pcep.Labels(16002, 16003, 16009), pcep.SRLGs(1))...).Update(1), Fault("sr-ero-mixed").Perhaps())
		}},
	}
}
