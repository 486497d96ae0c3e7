package cases

import "github.com/pcepdump/pcepdump/internal/tester/trial"

var recvSRLG = document{"recv-srlg", []*test{{
	Name: "5.1/request", Title: "A request for the SRLGs of the path", Only: pce, Watch: ruleIDs{"srlg-flag-mismatch"}, Unsupported: "srlg-not-returned",
	Run: func(t *trial.Trial) {
		needSRLGs(t)
		t.Provoke(t.RequestOf(preferRSVP(t)).Edit(func(e *trial.Entry) { e.RP.Flags = t.Analysis().SRLGFlag }))
	},
}, {
	Name: "5.1/no-request", Title: "A path request that asks for no SRLGs", Only: pce, Watch: ruleIDs{"srlg-flag-mismatch", "srlg-unrequested"},
	Run: func(t *trial.Trial) {
		needSRLGs(t)
		t.Provoke(t.RequestOf(preferRSVP(t)))
	},
}}}

func needSRLGs(t *trial.Trial) {
	t.SkipUnless(t.Analysis().SRLGFlag != 0, "The draft's flag has no number; give the device's with --srlg-flag-bit.")
	t.SkipUnless(t.FindsPath(), "The device finds no path to the destination; give one that it knows with --destination.")
}
