package cases

import (
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/standin"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var (
	deviceAddress = netip.MustParseAddr("192.0.2.1")
	testerAddress = netip.MustParseAddr("192.0.2.100")
)

// A subject is a case with the kind of device that it is run against.
type subject struct {
	*trial.Case
	device  analyze.Role
	profile analyze.Profile
}

func forEachSubject(t *testing.T, try func(*testing.T, subject)) {
	t.Parallel()
	for _, c := range All() {
		for _, device := range []analyze.Role{pcc, pce} {
			s := subject{c, device, analyze.ProfileRFC}
			if c.Profile != "" {
				s.profile = c.Profile
			}
			if c.Only == "" || c.Only == device {
				t.Run(fmt.Sprintf("%s/%s%s", device, c.Name, c.Profile), func(t *testing.T) { try(t, s) })
			}
		}
	}
}

func newDevice(kind analyze.Role, config peer.Config) *standin.Device {
	if kind == pcc {
		return standin.Router(config, testerAddress)
	}
	return standin.Controller(config, testerAddress)
}

func optionsFor(kind analyze.Role, profile analyze.Profile) trial.Options {
	options := trial.Options{Device: kind, Address: deviceAddress.String(), Analysis: analyze.DefaultOptions(), ConnectTimeout: time.Minute}
	options.Analysis.AnswerWindow, options.Analysis.Profile = 5*time.Second, profile
	options.Analysis.MaxWorking, options.Analysis.SRLGFlag = standin.MaxWorking, standin.SRLGFlag
	return options
}

// run tries the case alone. The fault, if any, is switched on just before the provocation.
func (s subject) run(t *testing.T, fault peer.Fault) (*trial.Outcome, *standin.Device) {
	t.Helper()
	config := standin.Everything(deviceAddress)
	config.Draft = s.profile == analyze.ProfileDraft
	if adapt := lacking[s.Name]; adapt != nil {
		adapt(&config)
	}
	device, options := newDevice(s.device, config), optionsFor(s.device, s.profile)
	options.OnProvoke = func(*trial.Case) { device.Inject(fault) }
	result, err := trial.Run(t.Context(), device, options, []*trial.Case{s.Case})
	if err != nil {
		t.Fatal(err)
	}
	return result.Outcomes[0], device
}

func describe(o *trial.Outcome) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s is %s (%s; expected %v, observed %v): %s", o.Case.Name, o.Status, o.Reaction, o.Expected, o.Observed, o.Reason)
	for _, f := range slices.Concat(o.Findings, o.Aside) {
		fmt.Fprintf(&text, "\n  %s, frame %d: %s", f.Rule.ID, f.Frame.Number, f.Text)
	}
	for _, step := range o.Ladder {
		fmt.Fprintf(&text, "\n    %d %s device=%-5t %s%s", step.Frame, step.Time.Format("05.000"), step.FromDevice, step.Purpose, step.Event)
		if m := step.Message; m != nil {
			fmt.Fprint(&text, " ", m.Type)
			if e := dissect.FindObject[*dissect.Error](m.Objects); e != nil {
				fmt.Fprint(&text, " ", e.Code)
			}
		}
	}
	return text.String()
}

func TestEachCasePassesAgainstALawfulDevice(t *testing.T) {
	forEachSubject(t, func(t *testing.T, s subject) {
		outcome, device := s.run(t, "")
		if outcome.Status != trial.Passed {
			t.Fatal(describe(outcome))
		}
		if rule := analyze.FindRule(s.Breaks); rule != nil && len(rule.Errors) > 0 && (len(outcome.Expected) == 0 || len(outcome.Observed) == 0) {
			t.Errorf("no PCErr was owed, or none sent: %s", describe(outcome))
		}
		if device.PCC != nil && len(device.PCC.LSPs()) != 2 {
			t.Errorf("the router is left with %v", device.PCC.LSPs())
		}
	})
}

func TestEachCaseFailsAgainstItsFaults(t *testing.T) {
	forEachSubject(t, func(t *testing.T, s subject) {
		for _, fault := range s.faults() {
			if outcome, _ := s.run(t, fault); outcome.Status != trial.Failed || len(outcome.Findings) == 0 {
				t.Errorf("with %s, %s", fault, describe(outcome))
			}
		}
	})
}

// No case hangs on another: together, and backwards, each ends as it does alone.
func TestCasesPassInAnyOrder(t *testing.T) {
	t.Parallel()
	for _, kind := range []analyze.Role{pcc, pce} {
		for variant, address := range []string{"192.0.2.1", "2001:db8::1"} {
			config, tester := standin.Everything(netip.MustParseAddr(address)), netip.MustParseAddr(address+"00")
			config.Seed = uint64(variant + 1)
			device := standin.Controller(config, tester)
			if kind == pcc {
				device = standin.Router(config, tester)
			}
			cases := slices.DeleteFunc(For(kind, analyze.ProfileRFC), func(c *trial.Case) bool { return lacking[c.Name] != nil || c.Slow })
			if variant == 1 {
				slices.Reverse(cases)
			}
			options := optionsFor(kind, analyze.ProfileRFC)
			options.Destination = tester.Next()
			result, _ := trial.Run(t.Context(), device, options, cases)
			for _, o := range result.Outcomes {
				if o.Status != trial.Passed {
					t.Errorf("%s at %s: %s", kind, address, describe(o))
				}
			}
		}
	}
}

// A device with nothing but RFC 5440 passes no case of another document, and fails none.
func TestALackingFeatureIsSkipped(t *testing.T) {
	t.Parallel()
	for _, kind := range []analyze.Role{pcc, pce} {
		device := newDevice(kind, peer.Config{Address: deviceAddress, Keepalive: 30, Stateless: true})
		result, _ := trial.Run(t.Context(), device, optionsFor(kind, analyze.ProfileRFC), For(kind, analyze.ProfileRFC))
		for _, o := range result.Outcomes {
			needsNothing := regexp.MustCompile(`^(rfc5440|rfc7470|rfc8253|rfc8697/[45]|recv-srlg|rfc8231/5.4/not-stateful)`).MatchString(o.Case.Name)
			if o.Status != trial.Skipped && (o.Status != trial.Passed || !needsNothing) {
				t.Errorf("%s: %s", kind, describe(o))
			}
		}
	}
}

// RFC 8745 asks for no announcement.
func TestProtectionIsTestedThoughNotAnnounced(t *testing.T) {
	t.Parallel()
	for _, kind := range []analyze.Role{pcc, pce} {
		config := standin.Everything(deviceAddress)
		config.NoGroupTypes, config.Policies = true, false
		chosen, _ := Match(For(kind, analyze.ProfileRFC), []string{"rfc8745"})
		result, _ := trial.Run(t.Context(), newDevice(kind, config), optionsFor(kind, analyze.ProfileRFC), chosen)
		for _, o := range result.Outcomes {
			if o.Status != trial.Passed {
				t.Errorf("%s: %s", kind, describe(o))
			}
		}
	}
}

func TestEveryRuleThatObligesAnAnswerHasItsCases(t *testing.T) {
	for _, rule := range analyze.Rules() {
		for _, kind := range []analyze.Role{pcc, pce} {
			has := slices.ContainsFunc(All(), func(c *trial.Case) bool { return c.Breaks == rule.ID && (c.Only == "" || c.Only == kind) })
			if receives := !slices.Contains(neverReceives[kind], rule.ID); len(rule.Errors) > 0 && has != receives {
				t.Errorf("%s against a %s: a case exists is %t, and should be %t", rule.ID, kind, has, receives)
			}
		}
	}
}

func TestCasesAreWellNamed(t *testing.T) {
	form := regexp.MustCompile(`^[a-z0-9-]+/[0-9]+(\.[0-9]+)*/[a-z0-9-]+$`)
	for _, kind := range []analyze.Role{pcc, pce} {
		for _, profile := range []analyze.Profile{analyze.ProfileRFC, analyze.ProfileDraft} {
			seen := map[string]bool{}
			for _, c := range For(kind, profile) {
				if !form.MatchString(c.Name) || seen[c.Name] || c.Title == "" {
					t.Errorf("%q is not DOCUMENT/SECTION/WORD, is taken, or has no title", c.Name)
				}
				seen[c.Name] = true
				for _, id := range append(ruleIDs{c.Breaks, c.Unsupported}, c.Watch...) {
					if id != "" && analyze.FindRule(id) == nil {
						t.Errorf("%s names %s, which is no rule", c.Name, id)
					}
				}
			}
		}
	}
}

func TestMatch(t *testing.T) {
	for pattern, want := range map[string]string{
		"rfc8745/4.5/second-p": "rfc8745/4.5/second-protection",
		"RFC8281/*all":         "rfc8281/5.4/delete-all",
		"*/name-in-use":        "rfc8281/5.3/name-in-use",
		"name-in-use":          `no case for this kind of device is named "name-in-use"; did you mean rfc8281/5.3/name-in-use?`,
		"":                     `no case for this kind of device is named ""; --list shows them`,
		"rfc[":                 `"rfc[" is not a valid glob; write it as in 'rfc8745/*protection*'`,
	} {
		found, err := Match(For(pcc, analyze.ProfileRFC), []string{pattern})
		got := fmt.Sprint(err)
		if len(found) == 1 {
			got = found[0].Name
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", pattern, got, want)
		}
	}
}
