package workload

import (
	"fmt"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const (
	standbyController = "198.19.255.253"
	segmentRouting    = 1 // the path setup type
)

// A headEnd is a router that delegates its SR Policies to one PCE, and reports them to two.
type headEnd struct {
	address         string
	active, standby *fixtures.Session
}

func connectHeadEnd(c *fixtures.Capture, n int) *headEnd {
	const policyAssociation, sidDepth, unlimitedDepth = 6, 10, 1
	open := func(flags, depth uint8) pcep.Message {
		return pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate), pcep.SetupTypes([]uint8{segmentRouting}, pcep.SRCapability(flags, depth)),
			pcep.AssociationTypes(policyAssociation), pcepext.PolicyCapability(0))
	}
	h := &headEnd{address: routerAddress(n).String()}
	h.active, h.standby = c.Connect(h.address, controller), c.Connect(h.address, standbyController)
	h.active.Open(open(0, sidDepth), open(unlimitedDepth, 0))
	h.standby.Open(open(0, sidDepth), open(unlimitedDepth, 0))
	return h
}

// candidate returns one of the two paths of a policy, after so many updates of its SID list.
func (h *headEnd) candidate(plspID, updates int) pcep.Tunnel {
	color, preference := uint32(plspID+1)/2, uint32(100+plspID%2*100)
	return pcep.Tunnel{
		PLSPID: uint32(plspID), Name: fmt.Sprintf("colour-%d-to-%s-%d", color, tailEnd, preference),
		Flags: pcep.Delegate | pcep.Admin | pcep.Up, SetupType: segmentRouting,
		Source: h.address, Destination: tailEnd,
		Route: pcep.Labels(uint32(16100+updates), 16200+preference, 16009),
		TLVs:  []pcep.TLV{pcepext.BindingLabel(uint32(100_000 + plspID))},
		Groups: []pcep.Object{pcepext.Policy(h.address, color, tailEnd,
			pcepext.CandidatePath(pcepext.FromConfiguration, 0, h.address, preference), pcepext.Preference(preference))},
		Attributes: []pcep.Object{pcep.Metric(2, 0, 0)},
	}
}

func (h *headEnd) report(t pcep.Tunnel, srpID int) {
	h.active.PCC.Send(t.Report(uint32(srpID)))
	h.standby.PCC.Send(t.Without(pcep.Delegate).Report(0))
}

func policies(c *fixtures.Capture, count int) {
	const updates, messages = 3, 2 + 3*3 // for each candidate path
	routers := make([]*headEnd, 100)
	for n := range routers {
		routers[n] = connectHeadEnd(c, n)
	}
	paths := count / messages / len(routers)
	for plspID := 1; plspID <= paths; plspID++ {
		for _, h := range routers {
			h.report(h.candidate(plspID, 0).With(pcep.Sync), 0)
		}
	}
	for _, h := range routers {
		h.active.Sync()
		h.standby.Sync()
	}
	for done := range updates * paths {
		for _, h := range routers {
			t := h.candidate(done%paths+1, done/paths+1)
			asked := t.In()
			asked.TLVs = nil
			h.active.PCE.Answer(asked.Update(uint32(done + 1)))
			h.report(t, done+1)
		}
	}
}
