package report

import (
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// policyCapture has a policy of two candidate paths, of which the preferred one
// has two segment lists, and is updated though it is not delegated.
func policyCapture(name string) *fixtures.Capture {
	const tail = "192.0.2.9"
	in := func(preference uint32) pcep.Object {
		return pcepext.Policy(pcc, 100, tail, pcepext.PolicyName(name), pcepext.Preference(preference),
			pcepext.CandidatePath(pcepext.FromConfiguration, 0, pcc, preference))
	}
	srp := pcep.SRP(0, pcep.SetupType(1))
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(0, 8)), pcep.AssociationTypes(6),
		pcepext.PolicyCapability(0), pcepext.MultipathCapability(4, pcepext.MultipathWeight))
	c := fixtures.NewCapture()
	s := c.Connect(pcc, pce)
	s.Open(open, open)
	s.Sync()
	s.PCC.Send(pcep.Report(srp, pcep.LSP(1, pcep.Active, pcep.Name("main"), pcepext.BindingLabel(24001), pcepext.BindingLabel(24002)), in(200),
		pcepext.PathAttrib(1, 0, pcepext.Weight(3)), pcep.ERO(pcep.Labels(16002, 16009)...), pcepext.PathAttrib(2, 0), pcep.ERO(pcep.Labels(16003, 16009)...)))
	s.PCC.Send(pcep.Report(srp, pcep.LSP(2, 0, pcep.Name("spare")), in(50), pcep.ERO()))
	s.PCE.Send(pcep.Update(pcep.SRP(1, pcep.SetupType(1)), pcep.LSP(1, pcep.Delegate), pcep.ERO(pcep.Labels(16009)...)))
	return c
}

func TestEveryFormatNamesThePolicyOfAFinding(t *testing.T) {
	r := check(t, gate.Policy{}, lab(policyCapture("gold")))
	for _, format := range []Format{Text, JUnit, SARIF, Markdown, HTML, Pcapng} {
		wantAll(t, render(t, format, r), "gold", ": colour 100 to 192.0.2.9, preference 200, binding SID 24001, binding SID 24002.")
	}
	const keys = `"color":100,"endpoint":"192.0.2.9","preference":200,"policy_name":"gold","binding_sid":"24001","binding_sids":["24001","24002"]`
	wantAll(t, render(t, JSON, r), `"lsp_name":"main",`+keys, `"state":"active",`+keys+"}")
	wantAll(t, render(t, SARIF, r), `"properties":{`+keys+"}")
	wantAll(t, render(t, Text, r), "2 LSPs, 1 SR Policy; ")
}

func TestJSONListsPolicies(t *testing.T) {
	wantAll(t, render(t, JSON, check(t, gate.Policy{}, lab(policyCapture("gold")))),
		`{"head_end":"192.0.2.1","color":100,"endpoint":"192.0.2.9","name":"gold","binding_sid":"24001",`,
		`"active_plsp_id":1,"candidate_paths":[{"plsp_id":1,"preference":200,"origin":30,`,
		`[{"path_id":1,"weight":3,"segments":["16002","16009"]},{"path_id":2,"weight":1,"segments":["16003","16009"]}]},{"plsp_id":2,`,
		`"state":"down","segment_lists":[]`, `"extended_id":"00000064c0000209","color":100,"endpoint":"192.0.2.9"`)
}

func TestHTMLDrawsPolicies(t *testing.T) {
	page := render(t, HTML, check(t, gate.Policy{}, lab(policyCapture("<i>\x1b"))))
	wantAll(t, page, `SR Policy &#34;&lt;i&gt;\x1b&#34;: colour 100 to 192.0.2.9`, `<b>preference 200</b> main <b class="active">● active</b>`,
		"weight 3</span> <code>16002 16009</code>", "PLSP-ID 2, down, from configuration", "empty path")
	if strings.Contains(page, "00000064c0000209") {
		t.Error("the extended ID shows as hex")
	}
}
