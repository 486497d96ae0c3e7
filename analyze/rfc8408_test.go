package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

func listing(setupTypes ...uint8) pcep.Message {
	return pcep.Open(stateful(), pcep.SetupTypes(setupTypes))
}

func setupTypePairs() []pair {
	return []pair{
		{"pst-unsupported", func(x *exchange) {
			x.open(pcep.Open(stateful(), pcep.SetupTypes([]uint8{0})), pceOpen())
			x.Sync()
			x.pce(sr(1, 16009).Initiate(1), fault("pst-unsupported", "21/1"))
			x.pcc(refusal(1, 21, 1), rightly())
		}, func(x *exchange) {
			x.start()
			x.pce(sr(1, 16009).Initiate(1))
		}},
		{"pst-mismatch", func(x *exchange) {
			x.start()
			x.pce(sr(1, 16009).Initiate(1))
			x.pcc(created(1).Report(1), fault("pst-mismatch", "21/2"), note("report-path-differs").perhaps())
		}, func(x *exchange) {
			x.start()
			x.pce(sr(1, 16009).Initiate(1))
			x.pcc(sr(1, 16009).With(pcep.Create).Report(1))
		}},
		{"length-counts-padding", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(pcep.RawTLV(34, []byte{0, 0, 0, 1, 0, 0, 0, 0})), warning("length-counts-padding"))
		}, func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(pcep.RawTLV(34, []byte{0, 0, 0, 1, 0})))
		}},
		{"pst-list-empty", func(x *exchange) {
			x.connect()
			x.pcc(listing(), fault("pst-list-empty", "10/11"))
			x.pce(pcerr(10, 11), rightly())
		}, func(x *exchange) {
			x.connect()
			x.pcc(listing(0))
		}},
		{"pst-report-unsupported", func(x *exchange) {
			x.open(pccOpen(), listing(0))
			x.Sync()
			x.pcc(sr(1, 16009).Report(0), warning("pst-report-unsupported"))
			x.pce(pcerr(21, 1), rightly())
		}, func(x *exchange) {
			x.open(pccOpen(), listing(0))
			x.Sync(lsp(1))
		}},
		{"pst-missing", func(x *exchange) {
			x.start()
			x.pcc(lsp(1).Via(pcep.Labels(16009)...).Report(0), warning("pst-missing"))
		}, func(x *exchange) {
			x.start()
			x.pcc(sr(1, 16009).Report(0))
		}},
		{"pst-none-in-common", func(x *exchange) {
			x.connect()
			x.pcc(pcep.Open(stateful(), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(0, sidDepth))))
			x.pce(listing(0), warning("pst-none-in-common"))
			x.pcc(pcerr(21, 2), rightly())
			x.pce(pcerr(21, 2), rightly())
		}, func(x *exchange) {
			x.open(pccOpen(), listing(0))
		}},
	}
}
