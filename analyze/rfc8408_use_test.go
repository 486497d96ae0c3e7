package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

func setupTypeUsePairs() []pair {
	withSubTLV := func(sub pcep.TLV) pcep.Message {
		return pcep.Open(pcep.SetupTypes([]uint8{1}, pcep.SRCapability(0, sidDepth), sub))
	}
	leastDepth := pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), endPoints(), pcep.Metric(sidDepthMetric, 0, 0))
	return []pair{
		{"pst-not-announced", func(x *exchange) {
			x.open(pcep.Open(stateful()), pceOpen())
			x.Sync()
			x.pcc(sr(1, 16001).Report(0), note("pst-not-announced"))
		}, func(x *exchange) {
			x.start(sr(1, 16001))
		}},
		{"pst-ero-mismatch", func(x *exchange) {
			x.start(sr(1, 16001))
			x.pce(sr(1).Via(route(1)...).Update(1), note("pst-ero-mismatch"))
		}, func(x *exchange) {
			x.start(sr(1, 16001))
			x.pce(sr(1, 16002).Update(1))
		}},
		{"pst-sub-tlv-unassigned", func(x *exchange) {
			x.connect()
			x.pcc(withSubTLV(stateful()), note("pst-sub-tlv-unassigned").saying("16"))
		}, func(x *exchange) {
			const pcecc = 1
			x.connect()
			x.pcc(withSubTLV(pcep.RawTLV(pcecc, []byte{0, 0, 0, 1})))
		}},
		{"sr-metric-not-bound", func(x *exchange) {
			x.start()
			x.pcc(leastDepth, note("sr-metric-not-bound"))
		}, func(x *exchange) {
			x.open(pcep.Open(rsvpAndSR(unlimitedDepth, 0)), pceOpen())
			x.pcc(leastDepth)
		}},
	}
}
