package peer_test

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

// These tests script the other end, with what no lawful peer sends. Package
// simulation has the two peers meet.

const active = pcep.CanUpdate | pcep.CanInstantiate

var (
	start      = time.Unix(1e9, 0)
	pccAddress = netip.MustParseAddr("192.0.2.1")
	pceAddress = netip.MustParseAddr("192.0.2.101")
	srOpen     = pcep.Open(pcep.Stateful(active), pcep.SetupTypes([]uint8{0, 1}, pcep.SRCapability(0, 4)))
	// tunnel is the router's one LSP: configured, and delegated.
	tunnel = pcep.Tunnel{
		PLSPID: 1, Name: "gold", Flags: pcep.Delegate | pcep.Admin | pcep.Up, TunnelID: 1, LSPID: 1,
		Source: "192.0.2.1", Destination: "203.0.113.1", Route: pcep.Hops("203.0.113.1"),
	}
)

func newPCC() *peer.PCC {
	return peer.NewPCC(peer.PCCConfig{Config: peer.Config{Address: pccAddress, Keepalive: 30, Stateful: active, SR: true}, MSD: 4})
}

func newPCE() *peer.PCE {
	return peer.NewPCE(peer.PCEConfig{Config: peer.Config{Address: pceAddress, Keepalive: 30, Stateful: active, SR: true}})
}

// answers gives a session the messages a byte at a time, and sums up its output.
func answers(s *peer.Session, messages ...pcep.Message) string {
	for _, b := range slices.Concat(messages...) {
		s.Receive(start, []byte{b})
	}
	var words []string
	for data := s.Output(); len(data) > 0; data = data[binary.BigEndian.Uint16(data[2:]):] {
		m := dissect.Decode(data[:binary.BigEndian.Uint16(data[2:])])
		words = append(words, m.Type.String())
		for _, object := range m.Objects {
			switch o := object.(type) {
			case *dissect.Error:
				words = append(words, fmt.Sprintf("%d/%d", o.Code.Type, o.Code.Value))
			case *dissect.SRP:
				words = append(words, fmt.Sprint("#", o.ID))
			case *dissect.Close:
				words = append(words, fmt.Sprint(uint8(o.Reason)))
			}
		}
	}
	if s.Ended() {
		words = append(words, "end")
	}
	return strings.Join(words, " ")
}

type exchange struct {
	name string
	sent pcep.Message
	want string
}

func TestPCCAnswers(t *testing.T) {
	other, segments, unknownSetup := tunnel.Named("silver"), tunnel.Named("bronze"), tunnel
	segments.SetupType, unknownSetup.SetupType = 1, 9
	for _, x := range []exchange{
		{"an update", tunnel.Update(7), "PCRpt #7"},
		{"an instantiation", other.Initiate(7), "PCRpt #7"},
		{"a bad entry before a good one", pcep.Batch(tunnel.Initiate(7), other.Initiate(8)), "PCErr #7 23/1 PCRpt #8"},
		{"no LSP object", pcep.Update(pcep.SRP(7), pcep.ERO()), "PCErr #7 6/8"},
		{"an instantiation with no ERO", pcep.Initiate(pcep.SRP(7), pcep.LSP(0, 0, pcep.Name("x"))), "PCErr #7 6/9"},
		{"an instantiation with a PLSP-ID", pcep.Initiate(pcep.SRP(7), pcep.LSP(5, 0, pcep.Name("x")), pcep.ERO()), "PCErr #7 19/8"},
		{"a deletion of nothing", pcep.Tunnel{PLSPID: 5}.Delete(7), "PCErr #7 19/3"},
		{"a trigger that was not agreed", pcep.Update(pcep.SRP(7), pcep.LSP(0, pcep.Sync), pcep.ERO()), "PCErr #7 20/4"},
		{"an unknown setup type", unknownSetup.Update(7), "PCErr #7 21/1 Close 1 end"},
		{"a mixed ERO", segments.Via(slices.Concat(pcep.Labels(16001), tunnel.Route)...).Initiate(7), "PCErr #7 10/5"},
		{"as many segments as the MSD", segments.Via(pcep.Labels(101, 102, 103, 104)...).Initiate(7), "PCRpt #7"},
		{"one more", segments.Via(pcep.Labels(101, 102, 103, 104, 105)...).Initiate(7), "PCErr #7 10/3"},
		{"an unknown kind of group", tunnel.In(pcep.Association(999, 1, "192.0.2.101")).Update(7), "PCErr #7 26/1"},
		{"a disjoint group with no flags", tunnel.In(pcep.Association(2, 1, "192.0.2.101")).Update(7), "PCErr #7 6/15"},
		{"both roles at once", tunnel.In(
			pcep.Association(1, 1, "192.0.2.101", pcep.Working(pcep.OnePlusOne)),
			pcep.Association(1, 2, "192.0.2.101", pcep.Protecting(pcep.OnePlusOne))).Update(7), "PCErr #7 26/6"},
		{"a reply to no request", pcep.Reply(pcep.RP(9, 0), pcep.NoPath(0)), "PCErr 8/0"},
		{"an unknown message", pcep.RawMessage(99), "PCErr 2/0"},
		{"a malformed message", tunnel.Update(7).Patch(6, 0, 200), "Close 3 end"},
		{"a Close", pcep.Close(1), "end"},
	} {
		pcc := newPCC()
		s := pcc.Connect(start, pceAddress)
		answers(s, srOpen, pcep.Keepalive())
		plan := peer.Plan{Name: tunnel.Name, Destination: netip.MustParseAddr(tunnel.Destination), Route: tunnel.Route}
		if _, err := pcc.Configure(plan, pceAddress); err != nil {
			t.Fatal(err)
		}
		pcc.Advance(start) // the path comes up
		answers(s)
		if got := answers(s, x.sent); got != x.want {
			t.Errorf("%s: got %q, want %q", x.name, got, x.want)
		}
	}
}

func TestPCEAnswers(t *testing.T) {
	claimed := tunnel
	claimed.TLVs = []pcep.TLV{pcep.SpeakerID("pce")}
	for _, x := range []exchange{
		{"a report", tunnel.Report(0), ""},
		{"no LSP object", pcep.Report(pcep.SRP(0), pcep.ERO()), "PCErr 6/8"},
		{"no identifiers", pcep.Report(pcep.LSP(1, 0, pcep.Name("x")), pcep.ERO()), "PCErr 6/11 Close 1 end"},
		{"a creator of a configured LSP", claimed.Report(0), "PCErr 23/2"},
		{"leaving no group", tunnel.In(pcep.Association(1, 1, "192.0.2.1").WithR()).Report(0), "PCErr 26/4"},
		{"a request", pcep.Request(pcep.RP(1, 0), ends), "PCRep"},
		{"no RP", pcep.Request(ends), "PCErr 6/1"},
		{"P clear", pcep.Request(pcep.RP(1, 0), ends.WithoutP()), "PCErr 10/1"},
		{"a reoptimization with no RRO", pcep.Request(pcep.RP(1, 8), ends, pcep.Bandwidth(1e6)), "PCErr 6/2"},
		{"an unknown object to process", pcep.Request(pcep.RP(1, 0), ends, pcep.RawObject(200, 1, nil).WithP()), "PCErr 3/1"},
		{"an unknown object to ignore", pcep.Request(pcep.RP(1, 0), ends, pcep.RawObject(200, 1, nil)), "PCRep"},
	} {
		s := newPCE().Accept(start, pccAddress)
		answers(s, srOpen, pcep.Keepalive(), pcep.EndOfSync())
		if got := answers(s, x.sent); got != x.want {
			t.Errorf("%s: got %q, want %q", x.name, got, x.want)
		}
	}
}

func TestOpening(t *testing.T) {
	for _, x := range []exchange{
		{"an Open", srOpen, "Open Keepalive"},
		{"a Keepalive first", pcep.Keepalive(), "Open PCErr 1/1 end"},
		{"SR with no capability", pcep.Open(pcep.SetupTypes([]uint8{1})), "Open PCErr 10/12 end"},
		{"no depth", pcep.Open(pcep.SetupTypes([]uint8{1}, pcep.SRCapability(0, 0))), "Open PCErr 10/21 end"},
		{"no setup type in common", pcep.Open(pcep.SetupTypes([]uint8{9})), "Open PCErr 21/2 end"},
		{"a report, though not stateful", slices.Concat(pcep.Open(), pcep.Keepalive(), tunnel.Report(0)), "Open Keepalive PCErr 19/5 Close 1 end"},
	} {
		if got := answers(newPCE().Accept(start, pccAddress), x.sent); got != x.want {
			t.Errorf("%s: got %q, want %q", x.name, got, x.want)
		}
	}
}

func TestSilence(t *testing.T) {
	for _, x := range []struct {
		heard []pcep.Message
		after time.Duration
		want  string
	}{
		{nil, time.Minute, "PCErr 1/2 end"},
		{[]pcep.Message{srOpen}, time.Minute, "PCErr 1/7 end"},
		{[]pcep.Message{srOpen, pcep.Keepalive()}, 2 * time.Minute, "Keepalive Keepalive Keepalive Close 2 end"},
	} {
		pce, now := newPCE(), start
		s := pce.Accept(start, pccAddress)
		answers(s, x.heard...)
		for !s.Ended() {
			now = pce.Deadline()
			pce.Advance(now)
		}
		if got := answers(s); got != x.want || now.Sub(start) != x.after {
			t.Errorf("got %q after %v, want %q after %v", got, now.Sub(start), x.want, x.after)
		}
	}
}
