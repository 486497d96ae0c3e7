package trial_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/input/save"
	"github.com/pcepdump/pcepdump/internal/tester/cases"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/standin"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var (
	routerAddress = netip.MustParseAddr("192.0.2.1")
	testerAddress = netip.MustParseAddr("192.0.2.100")
)

// A lab is a router, and the faults that it commits in the cases of those names.
type lab struct {
	*standin.Device
	manners
	options trial.Options
	faults  map[string]peer.Fault
}

func newLab() *lab {
	l := &lab{Device: standin.Router(standin.Everything(routerAddress), testerAddress), faults: map[string]peer.Fault{}}
	l.options = trial.Options{Device: analyze.PCC, Address: routerAddress.String(), Analysis: analyze.DefaultOptions(), ConnectTimeout: time.Minute}
	l.options.Analysis.AnswerWindow = 5 * time.Second
	l.options.OnProvoke = func(c *trial.Case) { l.Inject(l.faults[c.Name]) }
	return l
}

func (l *lab) run(ctx context.Context, t *testing.T, patterns ...string) *trial.Result {
	t.Helper()
	chosen, err := cases.Match(cases.For(analyze.PCC, analyze.ProfileRFC), patterns)
	if err != nil {
		t.Fatal(err)
	}
	result, err := trial.Run(ctx, l, l.options, slices.DeleteFunc(chosen, func(c *trial.Case) bool { return c.Disruptive != "" || c.Slow }))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func expect(t *testing.T, result *trial.Result, verdict trial.Verdict, want ...string) {
	t.Helper()
	var got []string
	for _, o := range result.Outcomes {
		got = append(got, strings.TrimSpace(fmt.Sprint(o.Status, " ", o.Reaction)))
	}
	if !slices.Equal(got, want) || result.Verdict() != verdict {
		t.Errorf("got %s with %q, want %s with %q; remarks: %q", result.Verdict(), got, verdict, want, result.Remarks)
	}
}

const (
	eroMissing  = "rfc8281/5.3/ero-missing"
	nameMissing = "rfc8281/5.3/name-missing"
	deletion    = "rfc8281/5.4/delete-flag-clear"
)

func TestTheProbeTellsSilencesApart(t *testing.T) {
	for fault, want := range map[peer.Fault]string{
		peer.ErrorWithheld: "failed ignored", peer.StopsReading: "failed stopped-reading", standin.Hangs: "failed stopped-reading",
	} {
		l := newLab()
		l.faults[eroMissing] = fault
		expect(t, l.run(t.Context(), t, eroMissing, nameMissing), trial.Fail, want, "passed refused")
	}
}

func TestADeviceThatIsGoneMakesTheRestInconclusive(t *testing.T) {
	for _, recovery := range []func() error{nil, func() error { return errors.New("no luck") }, func() error { return nil }} {
		l := newLab()
		l.faults[eroMissing], l.options.Recover = standin.Crashes, recovery
		result := l.run(t.Context(), t, eroMissing, nameMissing, deletion)
		expect(t, result, trial.Fail, "failed gone", "inconclusive", "inconclusive")
		if reason := result.Outcomes[2].Reason; !strings.Contains(reason, "after "+eroMissing) {
			t.Errorf("%q does not name the last case", reason)
		}
		if !strings.Contains(strings.Join(result.Remarks, " "), "Remove any LSP") {
			t.Errorf("the remarks %q do not warn of LSPs that may be left", result.Remarks)
		}
	}
}

func TestRecoveryBringsTheDeviceBack(t *testing.T) {
	l := newLab()
	l.faults[deletion] = standin.Crashes
	l.options.Recover = func() error { l.Restart(); return nil }
	expect(t, l.run(t.Context(), t, deletion, "rfc8281/5.4/delete-unknown"), trial.Fail, "failed gone", "passed refused")
	if left := l.PCC.LSPs(); len(left) != 2 {
		t.Errorf("the router is left with %v", left)
	}
}

func TestNoSessionIsNoPass(t *testing.T) {
	l := newLab()
	l.Inject(standin.Crashes)
	expect(t, l.run(t.Context(), t, eroMissing), trial.NoVerdict, "inconclusive")
}

func TestAnInterruptedRunLeavesNoLSP(t *testing.T) {
	const group = "rfc8745/4.5/second-protection"
	for packets := 1; ; packets++ {
		l := newLab()
		ctx, cancel := context.WithCancel(t.Context())
		l.options.Save = stopAfter(packets, cancel)
		result := l.run(ctx, t, group, "rfc8281/6/take-over", "rfc8232/6.2/resynchronize")
		if left := l.PCC.LSPs(); len(left) != 2 {
			t.Fatalf("interrupted at packet %d, the router is left with %v", packets, routes(left))
		}
		if result.Count(trial.Failed) > 0 {
			t.Fatalf("interrupted at packet %d, a case fails", packets)
		}
		if ctx.Err() == nil {
			expect(t, result, trial.Pass, "passed accepted", "passed refused", "passed accepted")
			cancel()
			return
		}
	}
}

func TestTheRoutersOwnLSPsAreLeftAlone(t *testing.T) {
	l := newLab()
	namesake := peer.Plan{Name: trial.NamePrefix + "1", Destination: testerAddress, Route: l.PCC.LSPs()[0].Newest().Route}
	if _, err := l.PCC.Configure(namesake, netip.Addr{}); err != nil {
		t.Fatal(err)
	}
	l.run(t.Context(), t, "rfc5440/6.2/open")
	before := l.PCC.LSPs()
	result := l.run(t.Context(), t, "*")
	if after := l.PCC.LSPs(); len(before) != 3 || !reflect.DeepEqual(routes(before), routes(after)) || result.Count(trial.Failed) > 0 {
		t.Errorf("%d cases failed, and the router had %v and has %v", result.Count(trial.Failed), before, after)
	}
}

func routes(lsps []peer.LSP) (routes []string) {
	for _, l := range lsps {
		routes = append(routes, fmt.Sprint(l.Name, l.Newest().Route, l.Groups))
	}
	return routes
}

func TestTheCaptureGivesTheSameFindings(t *testing.T) {
	l := newLab()
	l.faults = map[string]peer.Fault{
		eroMissing: peer.ErrorWithheld, nameMissing: peer.ErrorMiscoded, "rfc8281/5.3/create": peer.StopsReading, "rfc8281/5.4/delete": peer.DeletionPretended,
	}
	var file bytes.Buffer
	stream := save.NewStream(&file)
	l.options.Save = stream.Write
	live := l.run(t.Context(), t, "*")
	analyzer := analyze.New(l.options.Analysis)
	err := stream.Close()
	if err == nil {
		_, err = pipeline.Run(t.Context(), pipeline.Input{Files: []pipeline.File{{Name: "run", Reader: &file}}}, func(b *pipeline.Batch) error {
			analyzer.HandleAll(b.Events)
			return nil
		})
	}
	if got, want := texts(analyzer.Result()), texts(live.Analysis); err != nil || live.Count(trial.Failed) != len(l.faults) || !slices.Equal(got, want) {
		t.Errorf("%d cases failed (%v), and the capture has %d findings where the run had %d", live.Count(trial.Failed), err, len(got), len(want))
	}
}

func texts(result analyze.Result) (texts []string) {
	for _, f := range result.Findings {
		texts = append(texts, fmt.Sprint(f.Frame.Number, f.Rule.ID, f.Count, f.Text))
	}
	slices.Sort(texts)
	return texts
}

func TestAnIPv6LSPIsNotAskedOfWhatMayBeFRR(t *testing.T) {
	l, router := newLab(), netip.MustParseAddr("2001:db8::1")
	created := 0
	l.Device = standin.Router(peer.Config{Address: router, Stateful: pcep.CanUpdate | pcep.CanInstantiate, SR: true, NoRSVP: true, NoGroupTypes: true,
		Observe: func(situation peer.Situation, _ string) {
			if situation == peer.InitiatedSR {
				created++
			}
		}}, router.Next())
	l.options.Destination = router.Next()
	if expect(t, l.run(t.Context(), t, "rfc8281/5.3/create"), trial.NoVerdict, "inconclusive"); created > 0 {
		t.Errorf("%d LSPs were created", created)
	}
	l.options.Disruptive = true
	expect(t, l.run(t.Context(), t, "rfc8281/5.3/create"), trial.Pass, "passed accepted")
}

func TestAnExpectedFailureIsNone(t *testing.T) {
	l := newLab()
	l.faults[eroMissing] = peer.ErrorMiscoded
	result := l.run(t.Context(), t, eroMissing, nameMissing)
	result.Outcomes[0].ExpectFailure()
	expect(t, result, trial.Pass, "expected-failure refused", "passed refused")
	result.Outcomes[1].ExpectFailure()
	expect(t, result, trial.Fail, "expected-failure refused", "failed refused")
}

func stopAfter(packets int, stop func()) func(*capture.Record) error {
	return func(r *capture.Record) error {
		if r.Frame.Number == packets {
			stop()
		}
		return nil
	}
}
