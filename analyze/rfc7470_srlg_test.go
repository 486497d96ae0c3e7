package analyze_test

import "github.com/pcepdump/pcepdump/fixtures/pcep"

// srlgFlag is the RP flag that these tests choose to ask for SRLGs: bit 8, which is unassigned.
const srlgFlag = 1 << 23

func vendor() pcep.Object { return pcep.Vendor(32473, []byte("data")) }

// askForPath starts a session in which the SRLG flag is known, and sends request 1.
func (x *exchange) askForPath(flags uint32) {
	x.options.SRLGFlag = srlgFlag
	x.start()
	x.pcc(pcep.Request(pcep.RP(1, flags), endPoints()))
}

func pathReply(flags uint32, srlgs ...pcep.Subobject) pcep.Message {
	return pcep.Reply(pcep.RP(1, flags), pcep.ERO(append(route(1), srlgs...)...))
}

func vendorPairs() []pair {
	return []pair{
		{"vendor-info-misplaced", func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), vendor(), ero(1), rro(1)), warning("vendor-info-misplaced"))
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Report(lspObject(1), ero(1), rro(1), vendor(), vendor()))
		}},
		{"vendor-info-rejected", func(x *exchange) {
			x.start(lsp(1))
			x.pce(followedBy(lsp(1), vendor()).Update(1))
			x.pcc(pcep.Error(pcep.SRP(1), pcep.Code(4, 1), vendor()), warning("vendor-info-rejected"))
		}, func(x *exchange) {
			x.start(lsp(1))
			x.pce(followedBy(lsp(1), vendor()).Update(1))
			x.pcc(lsp(1).Report(1))
			x.pce(followedBy(lsp(1), vendor()).Update(2))
			x.pcc(pcep.Error(pcep.SRP(2), pcep.Code(3, 1), vendor()), blameless()) // it does not know the object
		}},
		{"srlg-not-returned", func(x *exchange) {
			x.askForPath(srlgFlag)
			x.pce(pathReply(0), note("srlg-not-returned"))
		}, func(x *exchange) {
			x.askForPath(srlgFlag)
			x.pce(pathReply(srlgFlag, pcep.SRLGs())) // an empty list is an answer
		}},
		{"srlg-unrequested", func(x *exchange) {
			x.askForPath(0)
			x.pce(pathReply(srlgFlag, pcep.SRLGs(100)), warning("srlg-unrequested"))
		}, func(x *exchange) {
			x.askForPath(srlgFlag)
			x.pce(pathReply(srlgFlag, pcep.SRLGs(100)))
			x.pcc(request(2))
			x.pce(reply(2))
		}},
		{"srlg-flag-mismatch", func(x *exchange) {
			x.askForPath(srlgFlag)
			x.pce(pathReply(srlgFlag), warning("srlg-flag-mismatch"))
		}, func(x *exchange) {
			x.askForPath(srlgFlag)
			x.pce(pathReply(srlgFlag, pcep.SRLGs(100, 200)))
		}},
		{"srlg-flag-unknown", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, srlgFlag), endPoints()), note("srlg-flag-unknown").saying("--srlg-flag-bit 8"))
		}, func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, looseAllowed), endPoints()))
		}},
		{"private-code-point", func(x *exchange) {
			x.start()
			x.pcc(sr(1, 16009).In(pcep.Association(20, 1, router)).Report(0), note("private-code-point").saying("Cisco"))
		}, func(x *exchange) {
			x.start()
			x.pcc(followedBy(sr(1, 16009), vendor()).Report(0))
		}},
	}
}

func vendorScenarios() []scenario {
	return []scenario{
		{"vendor data may follow each report, update and instantiation", func(x *exchange) {
			x.start()
			x.pcc(pcep.Batch(followedBy(lsp(1), vendor()).Report(0), followedBy(lsp(2), pcep.Bandwidth(1e6), vendor()).Report(0)))
			x.pce(pcep.Batch(followedBy(lsp(1), vendor(), vendor()).Update(1), followedBy(lsp(2), vendor()).Update(2)))
			x.pce(followedBy(lsp(3), vendor()).Initiate(3))
		}},
		{"the vendor TLV is welcome wherever TLVs are", func(x *exchange) {
			tlv := pcep.VendorTLV(32473, []byte("odd"))
			x.open(pcep.Open(stateful(), tlv), pceOpen())
			x.Sync(followedBy(withTLVs(lsp(1), tlv).In(ppag(tlv)), pcep.LSPA(7, 7, tlv)))
			x.pce(pcep.Update(pcep.SRP(1, tlv), target(1), ero(1)))
		}},
		{"a PCReq with a vendor object may be refused", func(x *exchange) {
			x.start()
			x.pcc(pcep.Request(pcep.RP(1, 0), vendor().WithP(), endPoints()))
			x.pce(pcep.Error(pcep.RP(1, 0).WithoutP(), pcep.Code(4, 1), vendor().WithP()), blameless())
		}},
		{"a 4/x that does not echo the vendor object proves nothing", func(x *exchange) {
			x.start(lsp(1))
			x.pce(followedBy(lsp(1), vendor()).Update(1))
			x.pcc(refusal(1, 4, 1), blameless())
		}},
		{"SRLGs without the flag are a mismatch", func(x *exchange) {
			x.askForPath(srlgFlag)
			x.pce(pathReply(0, pcep.SRLGs(100)), warning("srlg-flag-mismatch"))
		}},
		{"no path has no SRLGs to return", func(x *exchange) {
			x.askForPath(srlgFlag)
			x.pce(pcep.Reply(pcep.RP(1, srlgFlag), pcep.NoPath(0)))
		}},
		{"without the flag's number, SRLGs are not judged", func(x *exchange) {
			x.start()
			x.pcc(request(1))
			x.pce(pathReply(0, pcep.SRLGs(100)))
		}},
	}
}
