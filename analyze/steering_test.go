package analyze_test

import (
	"fmt"
	"net/netip"
	"reflect"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// An encoding puts an LSP in the policy of colour 100, as the candidate path of its PLSP-ID.
type encoding struct {
	name string
	put  func(t pcep.Tunnel, preference uint32) pcep.Tunnel
	// policyName and identified say what it can state.
	policyName string
	identified bool
}

var encodings = []encoding{
	{"RFC 9862", func(t pcep.Tunnel, preference uint32) pcep.Tunnel {
		return t.In(pcepext.Policy(Router, 100, t.Destination, PathID(t.PLSPID), pcepext.PolicyName("gold"), pcepext.Preference(preference)))
	}, "gold", true},
	{"Cisco", func(t pcep.Tunnel, preference uint32) pcep.Tunnel {
		return FollowedBy(t, pcepext.CiscoPolicy(100, "gold", preference))
	}, "gold", false},
	{"Juniper", func(t pcep.Tunnel, preference uint32) pcep.Tunnel {
		return t.In(pcepext.JuniperPolicy(Router, 100, t.Destination, PathID(t.PLSPID), preference))
	}, "", true},
	{"FRR", func(t pcep.Tunnel, preference uint32) pcep.Tunnel {
		return t.In(pcepext.FRRPolicy(Router, 100, t.Destination, "gold", PathID(t.PLSPID), preference))
	}, "gold", true},
}

func segments(n uint32) pcep.Tunnel { return SR(n, 16000+n, 16009) }

// path is candidate path n, with preference 100 times n.
func (e encoding) path(n uint32) pcep.Tunnel { return e.put(segments(n), 100*n) }

func lastSession(script Script) *analyze.Session {
	x := script.Play()
	sessions := Judge(x.Segments(), x.Options).Sessions
	return sessions[len(sessions)-1]
}

// policiesOf gives each policy as "colour 100 to 192.0.2.9: [2 1], active 2", with "?" if that is inferred.
func policiesOf(s *analyze.Session) string {
	var all []string
	for _, id := range s.PolicyIDs() {
		p, _ := s.Policy(id)
		text := fmt.Sprintf("%s: %d, active %d", id, p.Paths, p.Active)
		if p.ActiveInferred {
			text += "?"
		}
		all = append(all, text)
	}
	return strings.Join(all, "; ")
}

func TestEveryEncodingFillsThePolicyAlike(t *testing.T) {
	id := analyze.PolicyID{HeadEnd: netip.MustParseAddr(Router), Color: 100, Endpoint: netip.MustParseAddr(Tail)}
	for _, e := range encodings {
		s := lastSession(func(x *Exchange) {
			x.Start(WithTLVs(e.path(1), pcepext.BindingLabel(24001)).With(pcep.Active), e.path(2))
		})
		policy := analyze.Policy{PolicyID: id, Name: e.policyName, Paths: []dissect.PLSPID{2, 1}, Active: 1, BindingSIDs: []analyze.BindingSID{{Label: 24001}}}
		if got, _ := s.Policy(id); !reflect.DeepEqual(got, policy) {
			t.Errorf("%s: the policy is %#v, want %#v", e.name, got, policy)
		}
		path := analyze.CandidatePath{Policy: id, PolicyName: e.policyName, Preference: 200}
		if e.identified {
			path.Origin, path.OriginatorAS, path.Originator, path.Discriminator = 10, 65000, netip.MustParseAddr(Controller), 2
		}
		if got, _ := s.LSP(2); !reflect.DeepEqual(got.Steering, &analyze.Steering{Color: 100, HasColor: true, Candidate: &path}) {
			t.Errorf("%s: the path is %v, want %+v", e.name, got.Steering, path)
		}
	}
}

type policyStory struct {
	name string
	play func(*Exchange, encoding)
	want string
}

const gold = "colour 100 to " + Tail + ": "

var policyStories = []policyStory{
	{"the best path that is up is taken for active", func(x *Exchange, e encoding) {
		x.Start(e.path(1), e.path(2), e.path(3).Without(pcep.Up), WithTLVs(e.path(4), pcepext.Invalidation(true, true)))
	}, gold + "[4 3 2 1], active 2?"},
	{"a report need not repeat the policy", func(x *Exchange, e encoding) {
		x.Start(e.path(1), e.path(2))
		x.PCCSends(segments(1).With(pcep.Active).Report(0))
	}, gold + "[2 1], active 1"},
	{"a path is removed", func(x *Exchange, e encoding) {
		x.Start(e.path(1), e.path(2), e.path(3))
		x.PCCSends(Removed(segments(1)).Report(0))
		x.PCCSends(e.path(3).With(pcep.Remove).Report(0))
	}, gold + "[2], active 2?"},
	{"the last path takes the policy with it", func(x *Exchange, e encoding) {
		x.Start(e.path(1))
		x.PCCSends(e.path(1).Deleted(0))
	}, ""},
	{"the removal of an old path changes nothing", func(x *Exchange, e encoding) {
		x.Start(e.path(1), e.path(2))
		x.PCCSends(e.put(segments(1), 300).Resignalled().Report(0))
		x.PCCSends(e.path(1).With(pcep.Remove).Report(0))
	}, gold + "[1 2], active 1?"},
	{"an instantiation is confirmed without the policy", func(x *Exchange, e encoding) {
		x.Start()
		x.PCESends(e.path(1).Initiate(1))
		x.PCESends(e.path(2).Initiate(2))
		x.PCCSends(segments(1).With(pcep.Create).Report(1))
	}, gold + "[1], active 1?"},
	{"an update is confirmed without the policy", func(x *Exchange, e encoding) {
		x.Start(e.path(1), e.path(2))
		x.PCESends(e.put(segments(1), 300).Update(1))
		x.PCCSends(segments(1).Report(1))
	}, gold + "[1 2], active 1?"},
	{"an update fails", func(x *Exchange, e encoding) {
		x.Start(e.path(1), e.path(2))
		x.PCESends(e.put(segments(1), 300).Update(1))
		x.PCCSends(WithTLVs(segments(1), pcep.LSPError(4)).Report(1))
	}, gold + "[2 1], active 2?"},
	{"a path keeps its place across a gap, and is more surely active than one from before it", func(x *Exchange, e encoding) {
		x.Start(e.path(1), e.path(2).With(pcep.Active))
		x.Lose(x.PCC, e.path(2).Without(pcep.Up).Report(0))
		x.PCCSends(segments(1).With(pcep.Active).Report(0))
	}, gold + "[2 1], active 1"},
	{"a PLSP-ID goes to another LSP in a gap", func(x *Exchange, e encoding) {
		x.Start(e.path(1))
		x.Lose(x.PCC, Removed(segments(1)).Report(0))
		x.PCCSends(segments(1).Named("other").Report(0))
	}, ""},
	{"the synchronization is skipped", func(x *Exchange, e encoding) {
		open := func(version uint64) pcep.Message {
			return pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.IncludesDBVersion), pcep.DBVersion(version))
		}
		x.Establish(open(2), open(1))
		x.PCCSends(WithTLVs(e.path(1), pcep.DBVersion(2)).With(pcep.Sync).Report(0))
		x.PCCSends(WithTLVs(e.path(2), pcep.DBVersion(2)).With(pcep.Sync).Report(0))
		x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.DBVersion(2)), pcep.ERO()))
		x.PCC.Reset()
		x.Establish(open(2), open(2))
		x.PCCSends(WithTLVs(segments(1), pcep.DBVersion(3)).With(pcep.Active).Report(0))
	}, gold + "[2 1], active 1"},
	{"a policy has no end point", func(x *Exchange, e encoding) {
		x.Start(e.put(Between(segments(1), Router, "0.0.0.0"), 100))
	}, "colour 100 to 0.0.0.0: [1], active 1?"},
}

func TestPolicyFollowsTheReports(t *testing.T) {
	for _, story := range policyStories {
		for _, e := range encodings {
			if got := policiesOf(lastSession(func(x *Exchange) { story.play(x, e) })); got != story.want {
				t.Errorf("%s, from %s: got %q, want %q", story.name, e.name, got, story.want)
			}
		}
	}
}

func TestPathLeavesItsPolicyByTheRFlag(t *testing.T) {
	const stays, leaves = gold + "[2 1], active 2?", gold + "[1], active 1?"
	rfc, juniper, frr := encodings[0], encodings[2], encodings[3]
	for i, c := range []struct {
		encoding
		group pcep.Object
		want  string
	}{
		{rfc, rfc.path(2).Groups[0], leaves},
		{juniper, juniper.path(2).Groups[0], leaves},
		{frr, frr.path(2).Groups[0], leaves},
		{juniper, pcep.Association(65505, 0, Router), leaves},
		{rfc, pcep.Association(6, 0xffff, Router), leaves},
		{rfc, pcep.Association(6, 0xffff, Elsewhere), stays},
		{rfc, pcep.Association(1, 0xffff, Router), stays},
		{rfc, pcepext.Policy(Router, 200, Tail), stays},
	} {
		departure := segments(2).In(c.group.WithR())
		for _, requested := range []bool{false, true} {
			got := policiesOf(lastSession(func(x *Exchange) {
				if x.Start(c.path(1), c.path(2)); requested {
					x.PCESends(departure.Update(1))
					x.PCCSends(segments(2).Report(1))
				} else {
					x.PCCSends(departure.Report(0))
				}
			}))
			if got != c.want {
				t.Errorf("case %d, requested %t: got %q, want %q", i, requested, got, c.want)
			}
		}
	}
}

// RFC 9256 §2.9: the higher origin, then the lower originator, then the higher discriminator.
func TestPathsOfOnePreferenceAreRankedByTheirIdentifiers(t *testing.T) {
	path := func(n uint32, origin uint8, originator string, discriminator uint32) pcep.Tunnel {
		return InPolicy(segments(n), 100, pcepext.CandidatePath(origin, 0, originator, discriminator))
	}
	got := policiesOf(lastSession(func(x *Exchange) {
		x.Start(path(1, 10, Standby, 9), path(2, 10, Controller, 1), path(3, 10, Controller, 2), path(4, 30, Standby, 0))
	}))
	if want := gold + "[4 3 2 1], active 4?"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
