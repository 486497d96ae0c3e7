package workload

import (
	"fmt"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// outlastWindow is long enough for what waits on the answer window to be judged.
const outlastWindow = 35 * time.Second

func manyLSPs(c *fixtures.Capture, count int) {
	r := connect(c, 0)
	for plspID := 1; plspID <= count; plspID++ {
		r.PCC.Send(report(r.tunnel(plspID).With(pcep.Sync), 0))
	}
	r.Sync()
	c.Wait(outlastWindow)
}

// manyMembers fills one group, whose first member protects all the others, and empties it again.
func manyMembers(c *fixtures.Capture, count int) {
	r := connect(c, 0)
	member := func(plspID int) pcep.Tunnel {
		t, role, route := r.tunnel(plspID), pcep.Working(pcep.OneToN), r.routes[0]
		if plspID == 1 {
			role, route = pcep.Protecting(pcep.OneToN), r.routes[1]
		}
		t.TunnelID = 1
		return t.In(pcep.Association(1, 1, r.address, role)).Via(route...)
	}
	r.Sync()
	for plspID := 1; plspID <= count; plspID++ {
		r.PCC.Send(report(member(plspID), 0))
	}
	c.Wait(outlastWindow)
	for plspID := 2; plspID <= count; plspID++ {
		r.PCC.Send(report(member(plspID).With(pcep.Remove), 0))
	}
}

// unanswered takes turns at updating the same LSP, creating another and asking for a path.
func unanswered(c *fixtures.Capture, count int) {
	r := connect(c, 0)
	t := r.tunnel(1).In()
	r.Sync(t)
	for id := 1; id <= count; id++ {
		switch id % 3 {
		case 0:
			r.PCE.Send(update(t, id))
		case 1:
			r.PCE.Send(t.Named(fmt.Sprint("created-", id)).Initiate(uint32(id)))
		default:
			r.PCC.Send(pcep.Request(pcep.RP(uint32(id), 0), pcep.EndPoints(r.address, tailEnd)))
		}
	}
	c.Wait(outlastWindow)
}

func manySessions(c *fixtures.Capture, count int) {
	routers := make([]*router, count)
	for n := range routers {
		routers[n] = connect(c, n)
	}
	for _, r := range routers {
		r.Sync(r.tunnel(1), r.tunnel(2))
	}
	c.Wait(outlastWindow)
}

// trickle sends long reports, as the cost to fear is that of looking again at each byte held.
func trickle(c *fixtures.Capture, count int) {
	const lspsInReport = 40
	r := connect(c, 0)
	r.Sync()
	c.SegmentSize = 1
	for plspID := 1; count > 0; {
		batch := pcep.Report()
		for range lspsInReport {
			batch = pcep.Batch(batch, report(r.tunnel(plspID), 0))
			plspID++
		}
		r.PCC.Send(batch)
		count -= len(batch)
	}
}

// manyGroups has one LSP join each group in a report of its own, and leave them in the same order.
func manyGroups(c *fixtures.Capture, count int) {
	const idsPerSource = 50_000
	r := connect(c, 0)
	group := func(n int) pcep.Object {
		return pcep.Association(1, uint16(1+n%idsPerSource), fmt.Sprint("203.0.113.", 1+n/idsPerSource), pcep.Working(pcep.OnePlusOne))
	}
	t := r.tunnel(1).In()
	r.Sync()
	r.PCC.Send(report(t, 0))
	for n := range count {
		r.PCC.Send(report(t.In(group(n)), 0))
	}
	c.Wait(outlastWindow)
	for n := range count {
		r.PCC.Send(report(t.In(group(n).WithR()), 0))
	}
}
