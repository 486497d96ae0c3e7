package analyze_test

import (
	"encoding/binary"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func segmentRoutingPairs() []pair {
	return []pair{
		{"sr-capability-missing", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), pcep.SetupTypes([]uint8{0, 1})), fault("sr-capability-missing", "10/12"))
			x.pce(pcerr(10, 12), rightly())
		}, func(x *exchange) {
			x.connect()
			x.pcc(pccOpen())
			x.pce(pceOpen())
			proposal := pcep.OpenObject(10, 40, 1, stateful(), pcep.SetupTypes([]uint8{0, 1}))
			x.pcc(pcep.Error(pcep.Code(1, 4), proposal), blameless())
		}},
		{"sr-capability-from-pce", func(x *exchange) {
			x.connect()
			x.pcc(pccOpen())
			x.pce(pcep.Open(stateful(), rsvpAndSR(0, 10)), note("sr-capability-from-pce"))
			x.pcc(pcep.Keepalive())
			x.pce(pcep.Keepalive())
			x.Sync()
		}, func(x *exchange) {
			x.start()
		}},
		{"sr-msd-exceeded", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1, 16002, 16003, 16004, 16009).Update(1), fault("sr-msd-exceeded", "10/3").saying("4", "3"))
			x.pcc(refusal(1, 10, 3), rightly())
		}, func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1, 16002, 16003, 16009).Update(1))
		}},
		{"sr-ero-mixed", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(append(pcep.Labels(16002), pcep.Hops(tail)...)...).Update(1), fault("sr-ero-mixed", "10/5"))
		}, func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(append(pcep.Labels(16002), pcep.NodeSegment(16009, tail))...).Update(1))
		}},
		{"sr-sid-and-nai-absent", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(pcep.RawSubobject(36, []byte{0x00, 0x0c})).Update(1), fault("sr-sid-and-nai-absent", "10/6"))
			x.pcc(refusal(1, 10, 6), rightly())
		}, func(x *exchange) {
			x.startResolving()
			x.pce(sr(1).Via(nodeWithoutSID()).Update(1))
		}},
		{"sr-metric-exceeds-msd", func(x *exchange) {
			x.start()
			x.pcc(srRequest(pcep.Metric(sidDepthMetric, bound, sidDepth+1)), fault("sr-metric-exceeds-msd", "10/9"))
		}, func(x *exchange) {
			x.start()
			x.pcc(srRequest(pcep.Metric(sidDepthMetric, bound, sidDepth)))
		}},
		{"sr-msd-invalid", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), rsvpAndSR(0, 0)), warning("sr-msd-invalid"))
			x.pce(pcerr(10, 21), rightly())
		}, func(x *exchange) {
			x.open(pcep.Open(stateful(), rsvpAndSR(unlimitedDepth, 0)), pceOpen())
			x.Sync()
		}},
		{"sr-nai-not-resolvable", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(nodeWithoutSID()).Update(1), warning("sr-nai-not-resolvable"))
			x.pcc(refusal(1, 4, 4), rightly())
		}, func(x *exchange) {
			x.startResolving()
			x.pce(sr(1).Via(nodeWithoutSID()).Update(1))
		}},
		{"sr-sids-inconsistent", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(segment(0x0008, 2), pcep.NodeSegment(16009, tail)).Update(1), fault("sr-sids-inconsistent", "10/20"))
		}, func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(segment(0x0008, 2), segment(0x0008, 9)).Update(1)) // two indexes
		}},
		{"sr-flags-invalid", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(segment(0x000a, 9)).Update(1), fault("sr-flags-invalid", "10/11"))
		}, func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(segment(0x000b, 16009<<12)).Update(1)) // C with M
		}},
		{"sr-nai-type-unassigned", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(pcep.RawSubobject(36, []byte{0xf0, 0x01, 0x03, 0xe8, 0x90, 0, 192, 0, 2, 9})).Update(1), fault("sr-nai-type-unassigned", "10/13"))
		}, func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1).Via(pcep.NodeSegment(16002, elsewhere), segment(0xf009, 16009<<12)).Update(1)) // NT is ignored when F is set
		}},
		{"sr-label-implicit-null", func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1, 16009, 3).Update(1), fault("sr-label-implicit-null", "10/2"))
		}, func(x *exchange) {
			x.start(sr(1, 16009))
			x.pce(sr(1, 16009, 0).Update(1)) // explicit null
		}},
		{"sr-rro-mixed", func(x *exchange) {
			x.start()
			mixed := pcep.RRO(append(pcep.Labels(16002), pcep.Hops(tail)...)...)
			x.pcc(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), lspObject(1), pcep.ERO(pcep.Labels(16002, 16009)...), mixed), fault("sr-rro-mixed", "10/10"))
		}, func(x *exchange) {
			x.start()
			x.pcc(sr(1, 16002, 16009).Report(0))
		}},
	}
}

const sidDepthMetric = 11

// startResolving starts a session whose PCC can turn an NAI into a SID, and has one SR LSP.
func (x *exchange) startResolving() {
	x.open(pcep.Open(stateful(), rsvpAndSR(resolvesNAI, sidDepth)), pceOpen())
	x.Sync(sr(1, 16009))
}

func srRequest(constraint pcep.Object) pcep.Message {
	return pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), endPoints(), constraint)
}

// segment is an SR subobject with a SID, and with any NT and flags: F is 8, S 4, C 2 and M 1.
func segment(typeAndFlags uint16, sid uint32) pcep.Subobject {
	return pcep.RawSubobject(36, binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint16(nil, typeAndFlags), sid))
}

// nodeWithoutSID is an SR subobject that has only an NAI, the tail end's.
func nodeWithoutSID() pcep.Subobject { return pcep.RawSubobject(36, []byte{0x10, 0x04, 192, 0, 2, 9}) }

func segmentRoutingScenarios() []scenario {
	onlySR := func(flags, depth uint8) pcep.Message {
		return pcep.Open(stateful(), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(flags, depth)))
	}
	deep := sr(1, 16002, 16003, 16004, 16009)
	return []scenario{
		{"a deletion and the marker need no setup type", func(x *exchange) {
			x.open(onlySR(0, sidDepth), onlySR(unlimitedDepth, 0))
			x.Sync(sr(1, 16009).With(pcep.Create))
			x.pce(created(1).Delete(1))
			x.pcc(sr(1, 16009).With(pcep.Create).Deleted(1))
		}},
		{"no setup type means RSVP-TE", func(x *exchange) {
			x.open(onlySR(0, sidDepth), pceOpen())
			x.Sync()
			x.pce(lsp(1).Initiate(1), fault("pst-unsupported", "21/1"))
		}},
		{"a request can have a setup type that the PCE lacks", func(x *exchange) {
			x.open(pccOpen(), pcep.Open(stateful(), pcep.SetupTypes([]uint8{0})))
			x.Sync()
			x.pcc(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), endPoints()), fault("pst-unsupported", "21/1"))
		}},
		{"a reply must have the setup type of its request", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), endPoints()))
			x.pce(reply(1), fault("pst-mismatch", "21/2"))
		}},
		{"a PCInitiate can exceed the SID depth", func(x *exchange) {
			x.start()
			x.pce(deep.Initiate(1), fault("sr-msd-exceeded", "10/3"))
		}},
		{"a PCRep can exceed the SID depth", func(x *exchange) {
			x.start()
			rp := pcep.RP(1, 0, pcep.SetupType(1))
			x.pcc(pcep.Request(rp, endPoints()))
			x.pce(pcep.Reply(rp, pcep.ERO(deep.Route...)), fault("sr-msd-exceeded", "10/3"))
		}},
		{"the SID depth does not bind the PCC's own reports", func(x *exchange) {
			x.start(deep)
		}},
		{"the X flag lifts the SID depth", func(x *exchange) {
			x.open(onlySR(unlimitedDepth, 0), pceOpen())
			x.Sync()
			x.pce(deep.Initiate(1))
		}},
	}
}
