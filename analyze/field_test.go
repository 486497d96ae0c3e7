package analyze_test

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// fieldScenarios are what shipping routers and controllers put on the wire.
// None may fail a default run.
func fieldScenarios() []scenario {
	label := []byte{0, 0, 0x03, 0xe8, 0x10, 0} // a binding SID of 16001
	return []scenario{
		{"the PCE may send the first Open", func(x *exchange) {
			x.connect()
			x.pce(pceOpen())
			x.pcc(pccOpen())
			x.pce(pcep.Keepalive())
			x.pcc(pcep.Keepalive())
			x.Sync(lsp(1))
			x.routerIsPCC()
		}},
		{"a reconnect reuses the ports, with no FIN before it", func(x *exchange) {
			x.start(working(1))
			x.Silence(5 * time.Second)
			x.Session = x.Reconnect()
			x.Open(pccOpen(), pceOpen())
			x.Sync(working(2).Named("lsp-1"))
			x.pastWindow()
			x.lsps("lsp-1")
		}},
		{"a SYN may draw an old ACK and a reset", func(x *exchange) {
			x.start(lsp(1))
			sent := x.Segments()
			oldAck := sent[len(sent)-1]
			x.Add(reassembly.Segment{Src: x.PCC.Address, Dst: x.PCE.Address, Seq: 77, Flags: reassembly.SYN})
			x.Add(oldAck)
			reset := x.Add(reassembly.Segment{Src: x.PCC.Address, Dst: x.PCE.Address, Seq: oldAck.Ack, Flags: reassembly.RST})
			x.earn(x.PCC, reset, note("session-ended-without-close").perhaps())
			x.Session = x.Reconnect()
			x.Open(pccOpen(), pceOpen())
			x.Sync(lsp(1))
		}},
		{"a TCP keep-alive probe is no data and no gap", func(x *exchange) {
			x.start()
			sent := x.Segments()
			probe := sent[len(sent)-1]
			probe.Seq, probe.Payload = probe.Seq-1, []byte{0}
			x.Add(probe)
			x.pce(pcep.Keepalive())
			x.complete(true)
		}},
		{"a PCC may connect to itself", func(x *exchange) {
			x.connect() // only for its addresses: the flow below is its own reverse
			self, seq := x.PCC.Address, uint32(1)
			x.Add(reassembly.Segment{Src: self, Dst: self, Flags: reassembly.SYN})
			x.Add(reassembly.Segment{Src: self, Dst: self, Ack: seq, Flags: reassembly.SYN | reassembly.ACK})
			for _, m := range []pcep.Message{pccOpen(), pcep.Keepalive(), lsp(1).With(pcep.Sync).Report(0), pcep.EndOfSync()} {
				x.Add(reassembly.Segment{Src: self, Dst: self, Seq: seq, Ack: seq, Flags: reassembly.ACK, Payload: m})
				seq += uint32(len(m))
			}
		}},
		{"1/4 and a second Open are normal negotiation", func(x *exchange) {
			x.connect()
			x.pcc(pccOpen())
			x.pce(pcep.RawMessage(1, pcep.OpenObject(1, 4, 1, stateful())))
			x.pcc(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(30, 120, 1, stateful())), blameless())
			x.pce(pcep.Keepalive())
			x.pce(pcep.Open(stateful()))
			x.pcc(pcep.Keepalive())
			x.Sync(lsp(1))
			x.pastWindow() // by the second Open's timers
		}},
		{"Keepalives run a little late", func(x *exchange) {
			x.start()
			for range 5 {
				x.Silence(31 * time.Second)
				x.pcc(pcep.Keepalive())
				x.pce(pcep.Keepalive())
			}
		}},
		{"a down report and then others may all echo one SRP-ID", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(asPath(created(1), 0).Without(pcep.Up).Report(1))
			x.pcc(created(1).With(pcep.GoingUp).Report(1))
			x.pcc(created(1).Report(1))
		}},
		{"at shutdown every LSP is removed with SRP-ID 0 and the R flag", func(x *exchange) {
			x.start(sr(1, 16009), sr(2, 16009).With(pcep.Create))
			x.pcc(sr(1, 16009).Deleted(0))
			x.pcc(sr(2, 16009).With(pcep.Create).Deleted(0))
			x.pcc(pcep.Close(1))
			x.PCC.Finish()
			x.lsps()
		}},
		{"SR LSPs share identifiers of zero and have no RRO", func(x *exchange) {
			x.start()
			for id, name := range []string{"red", "blue"} {
				object := pcep.LSP(uint32(id+1), pcep.Delegate|pcep.Admin|pcep.Up, pcep.Identifiers(router, tail, 0, 0), pcep.Name(name))
				x.pcc(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), object, pcep.ERO(pcep.Labels(16009)...)))
			}
			x.lsps("red", "blue")
		}},
		{"a tunnel that is shut down keeps its old paths", func(x *exchange) {
			x.start(lsp(1))
			x.pcc(asPath(lsp(1), 0).Without(pcep.Up | pcep.Admin).Via().Report(0))
			x.firstLSP("is down", func(l analyze.LSP) bool { return l.State == 0 })
		}},
		{"LSPs appear after the synchronization and out of order", func(x *exchange) {
			x.start(lsp(9), lsp(3))
			x.pcc(lsp(1).Report(0))
			x.lsps("lsp-1", "lsp-3", "lsp-9")
		}},
		{"a later session synchronizes the LSPs that a PCE created", func(x *exchange) {
			x.start()
			x.pce(lsp(1).Initiate(1))
			x.pcc(created(1).Report(1))
			x.Session = x.Reconnect()
			x.Open(pccOpen(), pceOpen())
			x.Sync(created(1))
			x.pce(created(1).Delete(1))
			x.pcc(created(1).Deleted(1))
		}},
		{"the marker may share a PCRpt with a report", func(x *exchange) {
			x.open(pccOpen(), pceOpen())
			x.pcc(pcep.Batch(lsp(1).With(pcep.Sync).Report(0), pcep.EndOfSync()))
			x.pce(lsp(1).Update(1))
		}},
		{"a PCC may delegate with an empty ERO and send no PCReq", func(x *exchange) {
			x.start(asPath(lsp(1), 0).Without(pcep.Up).Via())
			x.pastWindow()
			x.pce(lsp(1).Update(1))
			x.pcc(lsp(1).Report(1))
		}},
		{"Pola's PCUpd has an operational state", func(x *exchange) {
			x.start(lsp(1))
			x.pce(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate|pcep.Admin|pcep.Up), ero(1)), note("update-flags"))
		}},
		{"Pola's END-POINTS in a PCInitiate has P clear", func(x *exchange) {
			x.start()
			x.pce(pcep.Initiate(pcep.SRP(1), pcep.LSP(0, pcep.Admin, pcep.Name("new")), endPoints().WithoutP(), ero(1)))
		}},
		{"FRR's counter-proposal counts the padding of its setup types", func(x *exchange) {
			x.connect()
			x.pcc(pccOpen())
			x.pce(pceOpen())
			padded := pcep.RawTLV(34, []byte{0, 0, 0, 1, 1, 0, 0, 0})
			x.pcc(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(10, 40, 1, padded)), blameless(), warning("length-counts-padding"))
		}},
		{"LSPA and BANDWIDTH come before the RRO", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1), pcep.LSPA(7, 7), pcep.Bandwidth(1e6), rro(1)), warning("object-order").perhaps())
			x.lsps("lsp-1")
		}},
		{"Cisco's binding SID is on a private TLV", func(x *exchange) {
			x.start()
			x.pcc(withTLVs(sr(1, 16009), pcep.RawTLV(65505, label)).Report(0), note("private-code-point").saying("Cisco"))
		}},
		{"TLV 31 in an LSP object is an old binding SID", func(x *exchange) {
			x.start()
			x.pcc(withTLVs(sr(1, 16009), pcep.RawTLV(31, label)).Report(0), warning("legacy-code-point"))
		}},
		{"a private TLV of another shape is not malformed", func(x *exchange) {
			x.start()
			x.pcc(followedBy(withTLVs(sr(1, 16009), pcep.RawTLV(65505, []byte{1})), pcep.Vendor(9, []byte{0xff, 0xff, 0xff, 0xff})).Report(0))
		}},
		{"Juniper's SR policy association has ID 0", func(x *exchange) {
			x.start()
			policy := pcep.Association(65505, 0, router, pcep.RawTLV(65507, []byte{0, 0, 0, 100, 192, 0, 2, 9}))
			x.pcc(sr(1, 16009).In(policy).Report(0), note("private-code-point").saying("Juniper"))
		}},
		{"Cisco's objects of unknown layout are not malformed", func(x *exchange) {
			x.start()
			private := []pcep.Object{pcep.RawObject(5, 5, make([]byte, 52)), pcep.RawObject(36, 1, make([]byte, 4)), pcep.RawObject(37, 1, make([]byte, 4))}
			x.pce(followedBy(sr(1, 16009), private...).Initiate(1), note("private-code-point").perhaps())
		}},
		{"TLVs 60 to 63 are an SR policy in FRR's association", func(x *exchange) {
			x.start()
			policy := pcep.Association(65535, 1, router, pcep.RawTLV(60, []byte{0, 0, 0, 100, 192, 0, 2, 9}), pcep.RawTLV(61, []byte("red")), pcep.RawTLV(63, []byte{0, 0, 0, 1}))
			x.pcc(sr(1, 16009).In(policy).Report(0), note("private-code-point").saying("FRR"), warning("legacy-code-point").perhaps())
		}},
		{"RRO subobject 6 is an old SR hop", func(x *exchange) {
			x.start()
			recorded := pcep.RRO(pcep.RawSubobject(6, pcep.Labels(16009)[0][2:]))
			x.pcc(pcep.Report(pcep.SRP(0, pcep.SetupType(1)), lspObject(1), pcep.ERO(pcep.Labels(16009)...), recorded), warning("legacy-code-point"))
		}},
		{"TLV 26 at the top of an Open means setup types 0 and 1", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), pcep.SRCapability(0, sidDepth)), warning("legacy-code-point"))
			x.pce(pceOpen())
			x.pcc(pcep.Keepalive())
			x.pce(pcep.Keepalive())
			x.Sync()
			x.pce(lsp(1).Initiate(1))
			x.pce(sr(2, 16009).Initiate(2))
		}},
		{"TLV 27 is an old setup type", func(x *exchange) {
			x.start()
			object := pcep.LSP(1, pcep.Delegate|pcep.Admin|pcep.GoingUp, pcep.Name("old"))
			x.pcc(pcep.Report(pcep.SRP(0, pcep.RawTLV(27, []byte{0, 0, 0, 1})), object, pcep.ERO(pcep.Labels(16009)...)), warning("legacy-code-point"))
		}},
		{"message type 20 is an old StartTLS", func(x *exchange) {
			x.connect()
			x.pcc(pcep.RawMessage(20), warning("legacy-code-point"))
		}},
	}
}
