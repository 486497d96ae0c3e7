package filter_test

import (
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/output/filter"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// policies returns a capture of these messages, after the Opens and Keepalives:
//
//	5 gold and silver in one report   6 bare PCUpd of gold   7 its PCErr
//	8 gold's binding withdrawn   9 gold again   10 PCReq
func policies() []byte {
	const head, tail = "192.0.2.1", "192.0.2.9"
	c := fixtures.NewCapture()
	s := c.Connect(head, "192.0.2.100")
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate))
	s.Open(open, open)
	s.PCC.Send(pcep.Report(
		pcep.LSP(1, pcep.Delegate, pcepext.BindingLabel(24001)), pcepext.Policy(head, 100, tail, pcepext.PolicyName("gold"), pcepext.Preference(200)), pcep.ERO(),
		pcep.LSP(2, 0, pcepext.BindingSID("2001:db8::b")), pcepext.Policy(head, 2, "2001:db8::9"), pcep.ERO(pcepext.SIDs("2001:db8:a::1")...)))
	s.PCE.Send(pcep.Update(pcep.SRP(1), pcep.LSP(1, pcep.Delegate), pcep.ERO()))
	s.PCC.Send(pcep.Error(pcep.SRP(1), pcep.Code(26, 10)))
	s.PCC.Send(pcep.Report(pcep.LSP(1, pcep.Delegate, pcepext.Unbind(pcepext.BindingLabel(24001))), pcep.ERO()))
	s.PCC.Send(pcep.Report(pcep.LSP(1, pcep.Delegate), pcep.ERO()))
	s.PCC.Send(pcep.Request(pcep.RP(5, 0), pcep.EndPoints(head, tail), pcepext.Policy(head, 300, tail)))
	return c.Pcap()
}

func TestPolicyFieldsFollowTheSession(t *testing.T) {
	checkSelections(t, policies(), map[string][]analyze.MessageID{
		`color == 100`:                   {5, 6, 7, 8, 9},
		`color == 300`:                   {10},
		`color == 0`:                     nil,
		`endpoint in "2001:db8::/32"`:    {5},
		`endpoint == "192.0.2.9"`:        {5, 6, 7, 8, 9, 10},
		`preference == 200`:              {5, 6, 7, 8, 9},
		`preference == 100`:              {5},
		`policy_name == "gold"`:          {5, 6, 7, 8, 9},
		`binding_sid == "24001"`:         {5, 6, 7, 8},
		`binding_sid == "2001:DB8:0::B"`: {5},
		`hop in "2001:db8:a::/48"`:       {5},
		`color == plsp_id`:               {5},
		`color == plsp_id + 1`:           nil,
	})
}

func TestAnImpossibleBindingSIDIsRefused(t *testing.T) {
	for _, value := range []string{"gold", "1048576", "192.0.2.1"} {
		if _, err := filter.Compile(`binding_sid == "` + value + `"`); err == nil || !strings.Contains(err.Error(), "neither a label") {
			t.Errorf("%s: got %v", value, err)
		}
	}
}
