package capture

import "fmt"

// A remark is something that the user is told the first time it happens.
type remark uint8

const (
	remarkSnapped remark = iota
	remarkTunnelDepth
	remarkFragments
	remarkCandidates
	remarkFound
	remarkCount
)

const captureWhole = "Capture again with whole packets: tcpdump -s 0, or size 65535 in Junos's monitor traffic."

func (r remark) String() string {
	switch r {
	case remarkSnapped:
		return "The snap length cut PCEP packets short, and what they lost cannot be judged. " + captureWhole
	case remarkTunnelDepth:
		return fmt.Sprintf("Packets inside more than %d tunnels were skipped. Capture nearer to the PCC or the PCE.", maxTunnelDepth)
	case remarkFragments:
		return fmt.Sprintf("IP fragments were given up at a limit (%d datagrams at once, each of %d fragments and %d KiB), "+
			"and any PCEP in them counts as a gap. Capture only the hosts that speak PCEP.",
			maxDatagrams, maxFragments, maxDatagramBytes>>10)
	case remarkCandidates:
		return "The start of a PCEP connection on another port may be missing, because too much else was " +
			"waiting to be identified. Name its port with --port."
	default:
		return fmt.Sprintf("More than %d PCEP connections were found on other ports, and the longest idle "+
			"are no longer followed. Name their port with --port.", maxFound)
	}
}

type remarker struct {
	report func(string)
	made   [remarkCount]bool
}

func (r *remarker) once(what remark) {
	if !r.made[what] {
		r.made[what] = true
		r.report(what.String())
	}
}
