package present

import (
	"net/netip"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestAStackIsWrittenOnce(t *testing.T) {
	for want, route := range map[string][]pcep.Subobject{
		"":                               nil,
		"16002 16009":                    pcep.Labels(16002, 16009),
		"2001:db8::2 2001:db8::9":        pcepext.SIDs("2001:db8::2", "2001:db8::9"),
		"192.0.2.2 > 192.0.2.9":          append(pcep.Hops("192.0.2.2", "192.0.2.9"), pcep.SRLGs(7)),
		"16 17 > 192.0.2.9":              append(pcep.Labels(16, 17), pcep.Hops("192.0.2.9")...),
		"16 17 18 ... (5 hops)":          pcep.Labels(16, 17, 18, 19, 20),
		"::1 > ::2 > ::3 > ... (4 hops)": pcep.Hops("::1", "::2", "::3", "::4"),
	} {
		hops := dissect.Decode(pcep.Report(pcep.LSP(1, 0), pcep.ERO(route...))).Reports[0].ERO.Hops()
		if got := string(AppendRoute(nil, hops, " > ", 3)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAFindingSaysItsSteeringOnce(t *testing.T) {
	for text, want := range map[string]string{
		"It has colour 10.":  "",
		"It has colour 100.": "The LSP has colour 10.",
	} {
		if got := steeringLine(&analyze.Finding{Text: text, Steering: &analyze.Steering{Color: 10, HasColor: true}}); got != want {
			t.Errorf("after %q: got %q, want %q", text, got, want)
		}
	}
}

func TestOnlyAPolicyThatIsShownHidesItsGroup(t *testing.T) {
	shown := analyze.GroupID{Type: dissect.AssociationSRPolicy, ExtendedID: "\x00\x00\x00\x64\xc0\x00\x02\x09"}
	other, broken, protection := shown, shown, shown
	other.ExtendedID, broken.ExtendedID, protection.Type = "\x00\x00\x00\x65\xc0\x00\x02\x09", "\x00\x00\x00\x64\xc0", dissect.AssociationProtection
	got := WithoutPolicies([]analyze.GroupID{shown, other, broken, protection, {Type: 65505}}, analyze.PolicyID{Color: 100, Endpoint: netip.MustParseAddr("192.0.2.9")})
	if want := []analyze.GroupID{other, broken, protection}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
