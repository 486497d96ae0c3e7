package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// fieldScenarios are what shipping routers and controllers put on the wire.
// None may fail a default run.
func fieldScenarios() []Scenario {
	label := []byte{0, 0, 0x03, 0xe8, 0x10, 0} // a binding SID of 16001
	return []Scenario{
		{Name: "the PCE may send the first Open", Script: func(x *Exchange) {
			x.Dial()
			x.PCESends(PCEOpen())
			x.PCCSends(PCCOpen())
			x.PCESends(pcep.Keepalive())
			x.PCCSends(pcep.Keepalive())
			x.Sync(LSP(1))
			x.WantRouterAsPCC()
		}},
		{Name: "a reconnect reuses the ports, with no FIN before it", Script: func(x *Exchange) {
			x.Start(Working(1))
			x.Silence(5 * time.Second)
			x.Session = x.Reconnect()
			x.Open(PCCOpen(), PCEOpen())
			x.Sync(Working(2).Named("lsp-1"))
			x.PastWindow()
			x.WantLSPs("lsp-1")
		}},
		{Name: "a SYN may draw an old ACK and a reset", Script: func(x *Exchange) {
			x.Start(LSP(1))
			sent := x.Segments()
			oldAck := sent[len(sent)-1]
			x.Add(reassembly.Segment{Src: x.PCC.Address, Dst: x.PCE.Address, Seq: 77, Flags: reassembly.SYN})
			x.Add(oldAck)
			reset := x.Add(reassembly.Segment{Src: x.PCC.Address, Dst: x.PCE.Address, Seq: oldAck.Ack, Flags: reassembly.RST})
			x.Earn(x.PCC, reset, Note("session-ended-without-close").Perhaps())
			x.Session = x.Reconnect()
			x.Open(PCCOpen(), PCEOpen())
			x.Sync(LSP(1))
		}},
		{Name: "a TCP keep-alive probe is no data and no gap", Script: func(x *Exchange) {
			x.Start()
			sent := x.Segments()
			probe := sent[len(sent)-1]
			probe.Seq, probe.Payload = probe.Seq-1, []byte{0}
			x.Add(probe)
			x.PCESends(pcep.Keepalive())
			x.WantComplete(true)
		}},
		{Name: "a PCC may connect to itself", Script: func(x *Exchange) {
			x.Dial() // only for its addresses: the flow below is its own reverse
			self, seq := x.PCC.Address, uint32(1)
			x.Add(reassembly.Segment{Src: self, Dst: self, Flags: reassembly.SYN})
			x.Add(reassembly.Segment{Src: self, Dst: self, Ack: seq, Flags: reassembly.SYN | reassembly.ACK})
			for _, m := range []pcep.Message{PCCOpen(), pcep.Keepalive(), LSP(1).With(pcep.Sync).Report(0), pcep.EndOfSync()} {
				x.Add(reassembly.Segment{Src: self, Dst: self, Seq: seq, Ack: seq, Flags: reassembly.ACK, Payload: m})
				seq += uint32(len(m))
			}
			x.Earn(x.PCC, 6, Warning("connection-to-self"))
		}},
		{Name: "1/4 and a second Open are normal negotiation", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
			x.PCESends(pcep.RawMessage(1, pcep.OpenObject(1, 4, 1, Stateful())))
			x.PCCSends(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(30, 120, 1, Stateful())), Blameless())
			x.PCESends(pcep.Keepalive())
			x.PCESends(pcep.Open(Stateful()))
			x.PCCSends(pcep.Keepalive())
			x.Sync(LSP(1))
			x.PastWindow() // by the second Open's timers
		}},
		{Name: "Keepalives run a little late", Script: func(x *Exchange) {
			x.Start()
			for range 5 {
				x.Silence(31 * time.Second)
				x.PCCSends(pcep.Keepalive())
				x.PCESends(pcep.Keepalive())
			}
		}},
		{Name: "a down report and then others may all echo one SRP-ID", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(AsPath(Created(1), 0).Without(pcep.Up).Report(1))
			x.PCCSends(Created(1).With(pcep.GoingUp).Report(1))
			x.PCCSends(Created(1).Report(1))
		}},
		{Name: "at shutdown every LSP is removed with SRP-ID 0 and the R flag", Script: func(x *Exchange) {
			x.Start(SR(1, 16009), SR(2, 16009).With(pcep.Create))
			x.PCCSends(SR(1, 16009).Deleted(0))
			x.PCCSends(SR(2, 16009).With(pcep.Create).Deleted(0))
			x.PCCSends(pcep.Close(1))
			x.PCC.Finish()
			x.WantLSPs()
		}},
		{Name: "SR LSPs share identifiers of zero and have no RRO", Script: func(x *Exchange) {
			x.Start()
			for id, name := range []string{"red", "blue"} {
				object := pcep.LSP(uint32(id+1), pcep.Delegate|pcep.Admin|pcep.Up, pcep.Identifiers(Router, Tail, 0, 0), pcep.Name(name))
				x.PCCSends(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), object, pcep.ERO(pcep.Labels(16009)...)))
			}
			x.WantLSPs("red", "blue")
		}},
		{Name: "a tunnel that is shut down keeps its old paths", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCCSends(AsPath(LSP(1), 0).Without(pcep.Up | pcep.Admin).Via().Report(0))
			x.WantFirstLSP("is down", func(l analyze.LSP) bool { return l.State == 0 })
		}},
		{Name: "LSPs appear after the synchronization and out of order", Script: func(x *Exchange) {
			x.Start(LSP(9), LSP(3))
			x.PCCSends(LSP(1).Report(0))
			x.WantLSPs("lsp-1", "lsp-3", "lsp-9")
		}},
		{Name: "a later session synchronizes the LSPs that a PCE created", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(LSP(1).Initiate(1))
			x.PCCSends(Created(1).Report(1))
			x.Session = x.Reconnect()
			x.Open(PCCOpen(), PCEOpen())
			x.Sync(Created(1))
			x.PCESends(Created(1).Delete(1))
			x.PCCSends(Created(1).Deleted(1))
		}},
		{Name: "the marker may share a PCRpt with a report", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), PCEOpen())
			x.PCCSends(pcep.Batch(LSP(1).With(pcep.Sync).Report(0), pcep.EndOfSync()))
			x.PCESends(LSP(1).Update(1))
		}},
		{Name: "a PCC may delegate with an empty ERO and send no PCReq", Script: func(x *Exchange) {
			x.Start(AsPath(LSP(1), 0).Without(pcep.Up).Via())
			x.PastGrace()
			x.PCESends(LSP(1).Update(1))
			x.PCCSends(LSP(1).Report(1))
		}},
		{Name: "Pola's PCUpd has an operational state", Script: func(x *Exchange) {
			x.Start(LSP(1))
			x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate|pcep.Admin|pcep.Up), ERO(1)), Note("update-flags"))
		}},
		{Name: "Pola's END-POINTS in a PCInitiate has P clear", Script: func(x *Exchange) {
			x.Start()
			x.PCESends(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin, pcep.Name("new")), EndPoints().WithoutP(), ERO(1)))
		}},
		{Name: "FRR's counter-proposal counts the padding of its setup types", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(PCCOpen())
			x.PCESends(PCEOpen())
			padded := pcep.RawTLV(34, []byte{0, 0, 0, 1, 1, 0, 0, 0})
			x.PCCSends(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(10, 40, 1, padded)), Blameless(), Warning("length-counts-padding"))
		}},
		{Name: "LSPA and BANDWIDTH come before the RRO", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(pcep.Report(LSPObject(1), ERO(1), pcep.LSPA(7, 7), pcep.Bandwidth(1e6), RRO(1)), Warning("object-order").Perhaps())
			x.WantLSPs("lsp-1")
		}},
		{Name: "Cisco's binding SID is on a private TLV", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(WithTLVs(SR(1, 16009), pcep.RawTLV(65505, label)).Report(0), Note("private-code-point").Saying("Cisco"))
		}},
		{Name: "TLV 31 in an LSP object is an old binding SID", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(WithTLVs(SR(1, 16009), pcep.RawTLV(31, label)).Report(0), Warning("legacy-code-point"))
		}},
		{Name: "a private TLV of another shape is not malformed", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(FollowedBy(WithTLVs(SR(1, 16009), pcep.RawTLV(65505, []byte{1})), pcep.Vendor(9, []byte{0xff, 0xff, 0xff, 0xff})).Report(0))
		}},
		{Name: "Juniper's SR policy association has ID 0", Script: func(x *Exchange) {
			x.Start()
			policy := pcep.Association(65505, 0, Router, pcep.RawTLV(65507, []byte{0, 0, 0, 100, 192, 0, 2, 9}))
			x.PCCSends(SR(1, 16009).In(policy).Report(0), Note("private-code-point").Saying("Juniper", "association type 65505"), Note("private-code-point").Saying("TLV 65507"))
		}},
		{Name: "Cisco's objects of unknown layout are not malformed", Script: func(x *Exchange) {
			x.Start()
			private := []pcep.Object{pcep.RawObject(5, 5, make([]byte, 52)), pcep.RawObject(36, 1, make([]byte, 4)), pcep.RawObject(37, 1, make([]byte, 4))}
			note := Note("private-code-point")
			x.PCESends(FollowedBy(SR(1, 16009), private...).Initiate(1), note.Saying("class 5, type 5"), note.Saying("class 36"), note.Saying("class 37"))
		}},
		{Name: "TLVs 60 to 63 are an SR policy in FRR's association", Script: func(x *Exchange) {
			x.Start()
			policy := pcep.Association(65535, 1, Router, pcep.RawTLV(60, []byte{0, 0, 0, 100, 192, 0, 2, 9}), pcep.RawTLV(61, []byte("red")), pcep.RawTLV(63, []byte{0, 0, 0, 1}))
			early := Warning("legacy-code-point")
			x.PCCSends(SR(1, 16009).In(policy).Report(0), Note("private-code-point").Saying("FRR"), early.Saying("TLV 60"), early.Saying("TLV 61"), early.Saying("TLV 63"))
		}},
		{Name: "RRO subobject 6 is an old SR hop", Script: func(x *Exchange) {
			x.Start()
			recorded := pcep.RRO(pcep.RawSubobject(6, pcep.Labels(16009)[0][2:]))
			x.PCCSends(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), LSPObject(1), pcep.ERO(pcep.Labels(16009)...), recorded), Warning("legacy-code-point"))
		}},
		{Name: "TLV 26 at the top of an Open means setup types 0 and 1", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.SRCapability(0, SIDDepth)), Warning("legacy-code-point"))
			x.PCESends(PCEOpen())
			x.PCCSends(pcep.Keepalive())
			x.PCESends(pcep.Keepalive())
			x.Sync()
			x.PCESends(LSP(1).Initiate(1))
			x.PCESends(SR(2, 16009).Initiate(2))
		}},
		{Name: "TLV 27 is an old setup type", Script: func(x *Exchange) {
			x.Start()
			object := pcep.LSP(1, pcep.Delegate|pcep.Admin|pcep.GoingUp, pcep.Name("old"))
			x.PCCSends(pcep.Report(pcep.SRP(0, pcep.RawTLV(27, []byte{0, 0, 0, 1})), object, pcep.ERO(pcep.Labels(16009)...)), Warning("legacy-code-point"))
		}},
		{Name: "message type 20 is an old StartTLS", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.RawMessage(20), Warning("legacy-code-point"))
		}},
	}
}
