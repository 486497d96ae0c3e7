package reassembly_test

import (
	"fmt"
	"net/netip"

	"github.com/pcepdump/pcepdump/reassembly"
)

// Two segments arrive out of order, and the second to come completes two Keepalives.
func Example() {
	assembler := reassembly.New(reassembly.Options{}, func(e *reassembly.Event) {
		if e.Kind == reassembly.Message {
			fmt.Printf("frame %d from %v: % x\n", e.Frame.Number, e.Conn.Ends[e.From], e.Data)
		}
	})

	router := netip.MustParseAddrPort("192.0.2.1:4189")
	controller := netip.MustParseAddrPort("192.0.2.100:4189")
	for i, segment := range []reassembly.Segment{
		{Src: router, Dst: controller, Flags: reassembly.SYN, Seq: 100},
		{Src: controller, Dst: router, Flags: reassembly.SYN | reassembly.ACK, Seq: 500, Ack: 101},
		{Src: router, Dst: controller, Flags: reassembly.ACK, Seq: 103, Ack: 501, Payload: []byte{0, 4, 0x20, 2, 0, 4}},
		{Src: router, Dst: controller, Flags: reassembly.ACK, Seq: 101, Ack: 501, Payload: []byte{0x20, 2}},
	} {
		segment.Frame.Number = i + 1
		assembler.Add(&segment)
	}
	assembler.Flush()
	// Output:
	// frame 4 from 192.0.2.1:4189: 20 02 00 04
	// frame 4 from 192.0.2.1:4189: 20 02 00 04
}
