package cases

import (
	"regexp"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/standin"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// alsoBreaks holds the further errors that a case may commit, each with the reason.
var alsoBreaks = map[string]ruleIDs{
	"pcc/rfc8281/5.4/delete-configured": {"delete-not-delegated"},   // the router need not have delegated its own LSP
	"pce/rfc9604/5/label":               {"binding-label-reserved"}, // only its refusal shows that a PCE reads bindings
}

// A device that is sent two faults may answer either, so a case with two tests neither.
func TestEachCaseBreaksOnlyItsRule(t *testing.T) {
	forEachSubject(t, func(t *testing.T, s subject) {
		config := standin.Everything(deviceAddress)
		config.Draft = s.profile == analyze.ProfileDraft
		if adapt := lacking[s.Name]; adapt != nil {
			adapt(&config)
		}
		result, err := trial.Run(t.Context(), newDevice(s.device, config), optionsFor(s.device, s.profile), []*trial.Case{s.Case})
		if err != nil {
			t.Fatal(err)
		}
		meant := append(ruleIDs{s.Breaks}, alsoBreaks[string(s.device)+"/"+s.Name]...)
		for _, f := range result.Analysis.Findings {
			if f.Severity == analyze.Error && f.OffenderRole() != s.device && !slices.Contains(meant, f.Rule.ID) {
				t.Errorf("it also breaks %s in frame %d: %s", f.Rule.ID, f.Frame.Number, f.Text)
			}
		}
	})
}

// A stateful device with plain SR gets no verdict on an extension that it does not announce.
func TestAnUnannouncedExtensionIsSkipped(t *testing.T) {
	t.Parallel()
	extension := regexp.MustCompile(`^(rfc(8306|8623|9059|9603|9753|9862|9863|9933)|multipath)/`)
	for _, kind := range []analyze.Role{pcc, pce} {
		device := newDevice(kind, peer.Config{Address: deviceAddress, Keepalive: 30, Stateful: pcep.CanUpdate | pcep.CanInstantiate, SR: true})
		cases := slices.DeleteFunc(For(kind, analyze.ProfileRFC), func(c *trial.Case) bool { return !extension.MatchString(c.Name) })
		result, err := trial.Run(t.Context(), device, optionsFor(kind, analyze.ProfileRFC), cases)
		if err != nil || len(result.Outcomes) == 0 {
			t.Fatalf("%d outcomes, and the error %v", len(result.Outcomes), err)
		}
		for _, o := range result.Outcomes {
			if o.Status != trial.Skipped {
				t.Errorf("%s: %s", kind, describe(o))
			}
		}
	}
}

// No Open announces bindings, so a router that ignores the TLV must be found out by the set-up.
func TestARouterThatIgnoresBindingsIsSkipped(t *testing.T) {
	t.Parallel()
	cases, err := Match(For(pcc, analyze.ProfileRFC), []string{"rfc9604"})
	if err != nil {
		t.Fatal(err)
	}
	device, options := newDevice(pcc, standin.Everything(deviceAddress)), optionsFor(pcc, analyze.ProfileRFC)
	device.Inject(peer.BindingDropped)
	options.OnOutcome = func(*trial.Outcome) { device.Inject(peer.BindingDropped) }
	result, _ := trial.Run(t.Context(), device, options, cases)
	for _, o := range result.Outcomes {
		if o.Status != trial.Skipped {
			t.Error(describe(o))
		}
	}
}
