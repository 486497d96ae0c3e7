package summary

import (
	"net/netip"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestSummariesOfPolicies(t *testing.T) {
	const head, tail, pcc, pce = "192.0.2.1", "192.0.2.9", reassembly.Side(0), reassembly.Side(1)
	const gold = "colour 100 to 192.0.2.9, preference 200"
	policy := pcepext.Policy(head, 100, tail, pcepext.Preference(200))
	stack, ends := pcep.ERO(pcep.Labels(16002, 16009)...), pcep.EndPoints(head, tail)
	up := func(id uint32, tlvs ...pcep.TLV) pcep.Object { return pcep.LSP(id, pcep.Up, tlvs...) }
	weighted := func(id, weight uint32) pcep.Object { return pcepext.PathAttrib(id, 0, pcepext.Weight(weight)) }
	steps := []struct {
		from    reassembly.Side
		message pcep.Message
		want    string
	}{
		{pcc, pcep.Open(pcep.Stateful(pcep.CanUpdate|pcepext.CanColor), pcep.SetupTypes([]uint8{3}, pcepext.SRv6Capability(0, 44, 6)),
			pcep.AssociationTypes(6), pcepext.PolicyCapability(0), pcepext.MultipathCapability(4, 0)),
			"keepalive 30 s, dead timer 120 s, stateful, update, colour, SRv6, SRv6 MSD 6, SR policy (RFC 9862), multipath up to 4"},
		{pce, pcep.Open(pcep.Stateful(pcep.CanUpdate), pcep.AssociationTypes(6)), "keepalive 30 s, dead timer 120 s, stateful, update, SR policy"},
		{pcc, pcep.Keepalive(), ""},
		{pce, pcep.Keepalive(), ""},
		{pcc, pcep.Report(up(1, pcep.Name("a"), pcepext.BindingLabel(24001)), policy, stack),
			`"a" (PLSP-ID 1), up, ` + gold + ", binding SID 24001, via 16002 16009"},
		{pce, pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate), pcep.ERO()), `"a" (PLSP-ID 1), SRP-ID 1, ` + gold + ", binding SID 24001, empty path"},
		{pcc, pcep.Error(pcep.SRP(1), pcep.Code(10, 8)), `10/8 (SYMBOLIC-PATH-NAME TLV missing), "a", ` + gold + ", binding SID 24001, SRP-ID 1"},
		{pcc, pcep.Report(up(1), policy.Patch(7, 1), stack), `"a" (PLSP-ID 1), up, binding SID 24001, leaves the policy of colour 100 to 192.0.2.9, via 16002 16009`},
		{pce, pcep.Initiate(pcep.SRP(2), pcep.LSP(0, 0, pcep.Name("b")), ends, stack, policy, pcep.SRP(3), pcep.LSP(0, 0, pcep.Name("c"), pcepext.Color(7)), ends, stack),
			`create "b", SRP-ID 2, ` + gold + `, via 16002 16009; create "c", 192.0.2.1 to 192.0.2.9, SRP-ID 3, colour 7, via 16002 16009`},
		{pcc, pcep.Report(up(2, pcep.Identifiers(head, tail, 1, 1)), stack, pcepext.CiscoPolicy(100, "x", 200)), "PLSP-ID 2, up, " + gold + ", via 16002 16009"},
		{pcc, pcep.Report(up(3), weighted(1, 3), stack, weighted(2, 1), pcep.ERO(pcep.Labels(16003)...), pcepext.ReversePathAttrib(3, 0), stack),
			"PLSP-ID 3, up, via 16002 16009 (weight 3) and 16003 (weight 1) and 16002 16009 (reverse)"},
		{pcc, pcep.Report(up(3), weighted(1, 3), stack), "PLSP-ID 3, up, via 16002 16009"},
		{pcc, pcep.Report(up(3), pcepext.PathAttrib(1, 0, pcepext.Color(5)), pcep.ERO()), "PLSP-ID 3, up, via the policy of colour 5 (weight 1)"},
		{pcc, pcep.Report(up(4), pcep.ERO(), pcep.RRO(pcep.Hops(tail)...)), "PLSP-ID 4, up"},
		{pcc, pcep.Report(pcep.LSP(4, pcep.Remove), pcep.ERO()), "PLSP-ID 4, removed"},
		{pcc, pcep.Request(pcep.RP(5, 0), ends, policy), "request 5, 192.0.2.1 to 192.0.2.9, " + gold},
		{pce, pcep.Reply(pcep.RP(5, 0), weighted(1, 2), stack, weighted(2, 5), stack), "request 5, via 16002 16009 (weight 2) and 16002 16009 (weight 5)"},
	}
	var got string
	options := analyze.DefaultOptions()
	options.OnMessage = func(j *analyze.Judged) { got = string(Append(nil, j.Message, j.LSPs)) }
	analyzer := analyze.New(options)
	conn := &reassembly.Connection{ID: 1, Ends: [2]netip.AddrPort{netip.MustParseAddrPort(head + ":4189"), netip.MustParseAddrPort("192.0.2.100:4189")}}
	for i, step := range steps {
		analyzer.Handle(&reassembly.Event{Kind: reassembly.Message, Conn: conn, From: step.from, Data: step.message, Frame: reassembly.Frame{Number: i + 1}})
		if got != step.want {
			t.Errorf("got  %s\nwant %s", got, step.want)
		}
	}
}
