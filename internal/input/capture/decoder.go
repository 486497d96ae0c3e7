package capture

import (
	"fmt"
	"net/netip"

	"github.com/google/gopacket/layers"

	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Options configure a Decoder.
type Options struct {
	Ports []uint16     // PCEP ports besides 4189
	Hosts []netip.Addr // if any, only their connections
	// Segment receives each segment of a connection that may be PCEP, with the
	// packets that carried it: several if it came in fragments. Both are valid
	// until it returns.
	Segment func(*reassembly.Segment, []Packet)
	// Remark receives, once each, a sentence on something that limits the reading.
	Remark func(string)
}

// A Decoder finds the TCP segments of PCEP connections in packets.
type Decoder struct {
	selector  selector
	fragments defragmenter
	census    census
	remarks   remarker
	snapped   int

	// The packet being decoded.
	packet   [1]Packet
	carriers []Packet // packet, or all the fragments that it completed
	src, dst []byte   // the innermost IP addresses
	missing  int      // bytes of the current layer that were not captured
	depth    int      // tunnels entered
	scope    scoper
	segment  reassembly.Segment
	wanted   bool // it is TCP, and Options.Hosts does not leave it out

	// gopacket's decoders, reused for every packet.
	ethernetLayer layers.Ethernet
	vlanLayer     layers.Dot1Q
	ipv4Layer     layers.IPv4
	udpLayer      layers.UDP
	vxlanLayer    layers.VXLAN
}

// NewDecoder returns a Decoder that reports to the functions in options.
func NewDecoder(options Options) *Decoder {
	d := &Decoder{remarks: remarker{report: options.Remark}}
	d.selector.init(options, &d.remarks)
	d.fragments.remarks = &d.remarks
	return d
}

// Add decodes the next packet.
func (d *Decoder) Add(p *Packet) {
	d.packet[0] = *p
	d.carriers = d.packet[:]
	d.missing, d.depth, d.wanted = max(p.WireLength-len(p.Data), 0), 0, false
	d.scope.reset()
	d.census.kinds[d.link(p.Link, p.Data)]++
}

// OfHosts returns the latest packet, or all the fragments that it completed, if it
// is TCP to or from one of Options.Hosts. They are valid until the next Add.
func (d *Decoder) OfHosts() []Packet {
	if !d.wanted {
		return nil
	}
	return d.carriers
}

// NextFile says that the packets to come are from another file.
func (d *Decoder) NextFile() { d.selector.nextFile() }

// Snapped counts the packets of PCEP connections that the snap length cut.
func (d *Decoder) Snapped() int { return d.snapped + d.selector.snapped }

// Contents describes all the packets so far in a phrase.
func (d *Decoder) Contents() string { return d.census.String() }

// Finish makes the remarks that need a final count.
func (d *Decoder) Finish() {
	for _, link := range d.census.unknownLinks() {
		d.remarks.report(fmt.Sprintf("Skipped %s of %s, which pcepdump cannot decode. "+
			"If PCEP is missing, capture on an Ethernet interface or with -i any.",
			readable.Count(d.census.links[link], "packet"), link.describe()))
	}
	if n := d.census.kinds[cutPacket]; n > 0 {
		d.remarks.report(fmt.Sprintf("The snap length cut %s inside the headers, so any PCEP there is lost. %s",
			readable.Count(n, "packet"), captureWhole))
	}
}

// short classifies a packet that ends inside a header.
func (d *Decoder) short() packetKind {
	if d.missing > 0 {
		return cutPacket
	}
	return malformedPacket
}
