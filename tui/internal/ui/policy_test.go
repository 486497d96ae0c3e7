package ui_test

import (
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

// policies has a policy of two candidate paths, and one in Cisco's encoding with a
// deep stack. Then the PCE updates the spare path, which is not delegated.
func policies(name string) []byte {
	in := func(origin uint8, originator string, preference uint32) pcep.Object {
		return pcepext.Policy(router, 100, tailEnd, pcepext.PolicyName(name), pcepext.Preference(preference), pcepext.CandidatePath(origin, 0, originator, preference))
	}
	srp := pcep.SRP(0, pcep.SetupType(1))
	both := pcep.Open(pcep.Stateful(pcep.CanUpdate), pcep.SetupTypes([]uint8{1}, pcep.SRCapability(0, 16)), pcep.AssociationTypes(6),
		pcepext.PolicyCapability(0), pcepext.MultipathCapability(4, pcepext.MultipathWeight))
	c := fixtures.NewCapture()
	s := c.Connect(router, controller)
	s.Open(both, both)
	s.Sync()
	s.PCC.Send(pcep.Report(srp, pcep.LSP(1, pcep.Up, pcep.Name("spare")), in(pcepext.FromConfiguration, router, 50), pcep.ERO(pcep.Labels(16009)...)))
	s.PCC.Send(pcep.Report(srp, pcep.LSP(2, pcep.Active|pcep.Delegate, pcep.Name("main"), pcepext.BindingLabel(24001)), in(pcepext.FromPCEP, controller, 200),
		pcepext.PathAttrib(1, 0, pcepext.Weight(3)), pcep.ERO(pcep.Labels(16002, 16009)...), pcepext.PathAttrib(2, 0), pcep.ERO(pcep.Labels(16003, 16009)...)))
	s.PCC.Send(pcep.Report(srp, pcep.LSP(3, pcep.Up, pcep.Name("deep"), pcep.Identifiers(router, tailEnd, 3, 1)),
		pcep.ERO(pcep.Labels(16001, 16002, 16003, 16004, 16005, 16006, 16007, 16008, 16009, 16010, 16011, 16012)...), pcepext.CiscoPolicy(300, "bronze", 100)))
	s.PCE.Send(pcep.Update(pcep.SRP(1, pcep.SetupType(1)), pcep.LSP(1, pcep.Delegate), pcep.ERO(pcep.Labels(16009)...)))
	return c.Pcap()
}

func TestAPolicyIsATree(t *testing.T) {
	u := open(t, policies("gold")).press("5").
		sees("policy colour 100 to 192.0.2.9 2 candidate paths", `SR Policy "gold" colour 100 to 192.0.2.9`, "head-end 192.0.2.1, binding SID 24001",
			"├─ ● preference 200 main active", "from PCEP 192.0.2.100", "│ ├─ weight 3 16002 16009 │ └─ weight 1 16003 16009 └─ ○ preference 50 spare up",
			"from configuration, PLSP-ID 1", "│ ✗ update-not-delegated").
		lacks("extended ID", "Group 1")
	u.press("j").sees(`SR Policy "bronze"`, "● preference 100 deep presumed active", "16010 16011 16012")
	u.press("k Enter").seesLit(`4 LSPs .*spare`)
	u.press("j j 5").sees(`SR Policy "bronze"`)
}

func TestTimeTravelShowsAnEarlierPolicy(t *testing.T) {
	open(t, policies("gold")).answer("f", `name == "spare"`).press("g t 5").sees("└─ ● preference 50 spare presumed active").lacks("main", "colour 300")
}

func TestAnLSPShowsItsPolicy(t *testing.T) {
	u := open(t, policies("gold")).press("4 j").
		sees(`SR Policy colour 100 to 192.0.2.9, "gold"`, "Candidate preference 200, from PCEP 192.0.2.100", "Binding SID 24001",
			"16002 16009 (weight 3) and 16003 16009 (weight 1)").lacks("Group member")
	u.press("Enter").sees("It appears, active; colour 100 to 192.0.2.9, preference 200, binding SID 24001").lacks("group")
}

func TestAMessageKeepsThePolicyThatItLeavesOut(t *testing.T) {
	u := open(t, policies("gold")).answer("f", `policy_name == "gold" && from == "pce"`).sees(`PCUpd "spare", SRP-ID 1, colour 100`).lacks("PCRpt")
	u.press("2").sees("SR Policy colour 100 to 192.0.2.9", "Candidate preference 50")
}

func TestAPolicyNameStaysText(t *testing.T) {
	open(t, policies("\x1b[2J[red]")).press("5").sees(`SR Policy "\x1b[2J[red]"`).press("4").sees(`"\x1b[2J[red]"`)
}
