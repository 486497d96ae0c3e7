package capture

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// A packetKind is what a packet turned out to hold, under any tunnels.
type packetKind uint8

const (
	tcpPacket packetKind = iota
	otherHostPacket
	udpPacket
	icmpPacket
	espPacket
	otherIPPacket
	fragmentPacket
	arpPacket
	notIPPacket
	tooDeepPacket
	cutPacket
	malformedPacket
	unknownLinkPacket
	packetKinds
)

// kindWords go before and after the word "packets".
var kindWords = [packetKinds][2]string{
	tcpPacket:       {"TCP"},
	otherHostPacket: {"TCP", "of hosts that --host leaves out"},
	udpPacket:       {"UDP"},
	icmpPacket:      {"ICMP"},
	espPacket:       {"encrypted IPsec"},
	otherIPPacket:   {"other IP"},
	fragmentPacket:  {"fragmented IP"},
	arpPacket:       {"ARP"},
	notIPPacket:     {"non-IP"},
	tooDeepPacket:   {"", "in too many tunnels"},
	cutPacket:       {"", "cut by the snap length"},
	malformedPacket: {"malformed"},
}

// listed is how many ports are named.
const listed = 5

// A census counts what a capture holds, to tell a user who expected PCEP.
type census struct {
	kinds    [packetKinds]int
	tcpPorts [1 << 16]uint32  // by the lower port, which is usually the service
	links    map[LinkType]int // of those not decoded
}

func (c *census) countUnknownLink(link LinkType) {
	if c.links == nil {
		c.links = map[LinkType]int{}
	}
	c.links[link]++
}

func (c *census) unknownLinks() []LinkType { return slices.Sorted(maps.Keys(c.links)) }

func (c *census) String() string {
	var parts []string
	add := func(n int, before, after string) {
		noun := ""
		if len(parts) == 0 {
			noun = readable.Plural(n, "packet")
		}
		parts = append(parts, strings.Join(strings.Fields(fmt.Sprintln(n, before, noun, after)), " "))
	}
	for kind, n := range c.kinds[:unknownLinkPacket] {
		switch {
		case n == 0:
		case packetKind(kind) == tcpPacket:
			add(n, kindWords[kind][0], c.busiestPorts())
		default:
			add(n, kindWords[kind][0], kindWords[kind][1])
		}
	}
	for _, link := range c.unknownLinks() {
		add(c.links[link], "", "of "+link.describe())
	}
	if len(parts) == 0 {
		return "no packets"
	}
	return strings.Join(parts, ", ")
}

func (c *census) busiestPorts() string {
	var ports []int
	for port := range c.tcpPorts {
		if c.tcpPorts[port] > 0 {
			ports = append(ports, port)
		}
	}
	slices.SortStableFunc(ports, func(a, b int) int { return cmp.Compare(c.tcpPorts[b], c.tcpPorts[a]) })
	var names []string
	for _, port := range ports[:min(len(ports), listed)] {
		names = append(names, strconv.Itoa(port))
	}
	more := ""
	if len(ports) > listed {
		more = fmt.Sprintf(" and %d more", len(ports)-listed)
	}
	return fmt.Sprintf("(%s %s%s)", readable.Plural(len(ports), "port"), strings.Join(names, ", "), more)
}
