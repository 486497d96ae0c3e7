package scorecard

import (
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/cases"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/standin"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// faultyRun tries every case on a simulated device that lacks some features, and has a fault now and then.
func faultyRun(t *testing.T, kind analyze.Role) *Report {
	t.Helper()
	address := netip.MustParseAddr(router)
	config, newDevice := standin.Everything(address), standin.Router
	config.SRv6, config.Policies, config.Trees = false, false, false
	if kind == analyze.PCE {
		newDevice = standin.Controller
	}
	device := newDevice(config, netip.MustParseAddr("192.0.2.100"))
	options := trial.Options{Device: kind, Address: router, Analysis: analyze.DefaultOptions(), ConnectTimeout: time.Minute}
	options.Analysis.AnswerWindow = 5 * time.Second
	faults, provoked := []peer.Fault{peer.ErrorMiscoded, peer.ErrorWithheld, peer.StopsReading, peer.ErrorUnfounded}, 0
	options.OnProvoke = func(*trial.Case) {
		const every = 7
		if provoked++; provoked%every == 0 {
			device.Inject(faults[provoked/every%len(faults)])
		}
	}
	result, err := trial.Run(t.Context(), device, options, cases.For(kind, analyze.ProfileRFC))
	if err != nil {
		t.Fatal(err)
	}
	return &Report{Result: result, Version: "1.0.0"}
}

func TestAWholeRunInEachFormat(t *testing.T) {
	schema := closedSchema(t, "")
	for _, kind := range []analyze.Role{analyze.PCC, analyze.PCE} {
		r := faultyRun(t, kind)
		failed := caseNames(having(r.Result.Outcomes, trial.Failed))
		if len(failed) == 0 || parseJUnit(t, r).Failures != len(failed) {
			t.Errorf("%s: %d cases failed, and JUnit has %d failures", kind, len(failed), parseJUnit(t, r).Failures)
		}
		for _, format := range allFormats {
			wantAll(t, render(t, format, r), failed...)
		}
		if err := schema.Validate(parseJSON(t, render(t, JSON, r))); err != nil {
			t.Error(err)
		}
		for _, r.Full = range []bool{false, true} {
			text := render(t, Text, r)
			wantWithin(t, text, fileWidth)
			if told := strings.Count(text, "\nFAILED  "); told != len(failed) {
				t.Errorf("%s: %d of %d failures are told", kind, told, len(failed))
			}
		}
	}
}
