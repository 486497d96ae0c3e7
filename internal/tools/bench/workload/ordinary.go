package workload

import (
	"bytes"
	"net/netip"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

func storm(c *fixtures.Capture, count int, named bool) {
	routers := make([]*router, 100)
	for n := range routers {
		routers[n] = connect(c, n)
	}
	tunnel := func(r *router, plspID int) pcep.Tunnel {
		if named {
			return r.tunnel(plspID)
		}
		return r.tunnel(plspID).Named("")
	}

	lsps := count / 1000 * 2 // for each router; an LSP takes five messages
	for plspID := 1; plspID <= lsps; plspID++ {
		for _, r := range routers {
			r.PCC.Send(report(tunnel(r, plspID).With(pcep.Sync), 0))
		}
	}
	for _, r := range routers {
		r.Sync()
	}
	for srpID := 1; srpID <= 2*lsps; srpID++ {
		for _, r := range routers {
			t := tunnel(r, (srpID-1)%lsps+1)
			r.PCE.Answer(update(t, srpID))
			r.PCC.Send(report(t, srpID))
		}
	}
}

func churn(c *fixtures.Capture, count int) {
	const lsps, messages = 1000, 2*1000 + 6 // in each session
	for n := range count / messages {
		r := connect(c, n)
		r.Sync()
		for plspID := 1; plspID <= lsps; plspID++ {
			t := r.tunnel(plspID)
			r.PCC.Send(report(t, 0))
			r.PCC.Send(report(t.With(pcep.Remove), 0))
		}
		r.PCC.Send(pcep.Close(1))
		r.PCC.Finish()
	}
}

func haystack(c *fixtures.Capture, count int) {
	const flows, tlsApplicationData = 20011, 0x17
	server := netip.MustParseAddrPort("203.0.113.80:443")
	sizes := []int{0, 0, 90, 517, 1448}
	payload := bytes.Repeat([]byte{tlsApplicationData}, 1448)

	r := connect(c, 0)
	for n := range count {
		switch flow := n % flows; n % 2000 {
		case 0:
			r.PCC.Send(pcep.Keepalive())
		case 1000:
			r.PCE.Send(pcep.Keepalive())
		default:
			c.Add(reassembly.Segment{
				Src: netip.AddrPortFrom(routerAddress(flow), uint16(30000+flow)), Dst: server,
				Seq: uint32(flow), Ack: 1, Flags: reassembly.ACK, Payload: payload[:sizes[flow%len(sizes)]],
			})
		}
	}
}
