package capture

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

func FuzzFile(f *testing.F) {
	frames := ct.Frames(ct.IPv4().Session()[:6], ct.Ethernet)
	for _, container := range ct.Containers() {
		f.Add(container.Write(frames))
	}
	for _, compression := range ct.Compressions() {
		f.Add(compression.Compress(ct.Pcap(1, frames)))
	}
	o := ct.Little
	f.Add(slices.Concat(o.Pcapng(frames[:1]), o.Statistics(0, ct.Start, o.Counter(5, 3), o.Counter(4, 4)),
		o.Block(10, o.Words(secretsTLSKeyLog, 1), []byte("#")), o.Block(3, o.Words(2), []byte("ab")), o.Block(0xbad)))

	f.Fuzz(func(t *testing.T, data []byte) {
		file := NewStream("fuzz", bytes.NewReader(data))
		defer file.Close()
		var r Record
		for frame := 0; file.Next(&r) == nil; file.Ready() {
			if r.Kind != PacketRecord {
				continue
			}
			if r.Frame.Number <= frame || r.WireLength < len(r.Data) || !r.Time.Equal(time.Unix(0, r.Time.UnixNano())) {
				t.Fatalf("after frame %d came %+v", frame, r.Packet)
			}
			frame = r.Frame.Number
		}
		if compressionOf(data) == nil && len(file.in.buf) > max(windowBytes, 2*len(data)) {
			t.Fatalf("%d bytes of input took a buffer of %d", len(data), len(file.in.buf))
		}
	})
}

// FuzzDecoder reads its input as packets, each after its length and how many bytes it lost.
func FuzzDecoder(f *testing.F) {
	add := func(link uint16, frames []ct.Frame) {
		var data []byte
		for _, frame := range frames {
			data = append(binary.BigEndian.AppendUint16(data, uint16(len(frame.Data))), byte(frame.Cut))
			data = append(data, frame.Data...)
		}
		f.Add(link, data)
	}
	for _, c := range []*ct.Connection{ct.IPv6(), ct.Between("192.0.2.1:50000", "192.0.2.2:5000")} {
		segments := c.Session()[:4]
		add(1, ct.Snap(ct.Frames(segments, ct.Ethernet), 60))
		for _, w := range ct.Wrappings() {
			add(w.Link, ct.Frames(segments[3:], w.Wrap))
		}
		var pieces []ct.Frame
		for _, piece := range ct.Fragments(ct.Datagram(segments[3]), 1, 8) {
			pieces = append(pieces, ct.Frame{Data: piece})
		}
		add(101, pieces)
	}

	f.Fuzz(func(t *testing.T, link uint16, data []byte) {
		d := NewDecoder(Options{Remark: func(string) {}, Segment: func(s *reassembly.Segment, carriers []Packet) {
			if s.Missing < 0 || !s.Src.IsValid() || s.Src.Addr().Is4() != s.Dst.Addr().Is4() || len(s.Payload) >= totalBytes(carriers) {
				t.Fatalf("%+v from %d packets", s, len(carriers))
			}
		}})
		for len(data) >= 3 {
			size, cut := min(int(be16(data)), len(data)-3), int(data[2])
			d.Add(&Packet{Link: LinkType(link), Data: data[3 : 3+size : 3+size], WireLength: size + cut})
			data = data[3+size:]
		}
		d.Finish()
	})
}
