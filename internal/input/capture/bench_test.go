package capture

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

func webTraffic(n int) []reassembly.Segment {
	return client(n).Handshake().Send(says(0, strings.Repeat("\x16", 517)), says(1, strings.Repeat("\x16", 1448)),
		says(0, " "), says(1, strings.Repeat("\x17", 90))).Segments
}

func silentDecoder() *Decoder {
	return NewDecoder(Options{Segment: func(*reassembly.Segment, []Packet) {}, Remark: func(string) {}})
}

func TestDecodingDoesNotAllocate(t *testing.T) {
	var packets []Packet
	add := func(link uint16, data []byte) {
		packets = append(packets, Packet{Link: LinkType(link), Data: data},
			Packet{Link: LinkType(link), Data: data[:len(data)/3], WireLength: len(data)})
	}
	for n, w := range ct.Wrappings() {
		for _, f := range ct.Frames(slices.Concat(webTraffic(n), ct.IPv4().Session(), ct.IPv6().Session()), w.Wrap) {
			add(w.Link, f.Data)
		}
	}
	add(1, ct.Ethernet(ct.UDP(53, make([]byte, 40))))
	add(127, []byte("radio"))
	for id := range 2 * maxDatagrams {
		for _, piece := range ct.Fragments(ct.UDP(2049, make([]byte, 3000)), uint16(id), 1480) {
			add(101, piece)
		}
	}
	d := silentDecoder()
	decodeAll := func() {
		for i := range packets {
			d.Add(&packets[i])
		}
	}
	if n := testing.AllocsPerRun(10, decodeAll); n > 0 {
		t.Errorf("%v allocations for %d packets", n, len(packets))
	}
}

// BenchmarkRead reads and decodes a file, of PCEP or of other traffic.
func BenchmarkRead(b *testing.B) {
	pcep := ct.IPv4().Send(slices.Repeat([]ct.Message{says(0, ct.Report(200, 1))}, 50_000)...).Segments
	var web, established []reassembly.Segment
	for n := range 10_000 {
		web = append(web, webTraffic(n)...)
		established = append(established, webTraffic(n)[3:7]...)
	}
	for _, test := range []struct {
		name string
		data []byte
	}{
		{"pcep", ct.Plain(pcep)},
		{"pcep in pcapng", ct.Little.Pcapng(ct.Frames(pcep, ct.Ethernet))},
		{"foreign", ct.Plain(established)},
		{"foreign short connections", ct.Plain(web)},
	} {
		b.Run(test.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "capture")
			if err := os.WriteFile(path, test.data, 0o600); err != nil {
				b.Fatal(err)
			}
			b.SetBytes(int64(len(test.data)))
			d, packets := silentDecoder(), 0
			for b.Loop() {
				packets += decodeFile(b, d, path)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(packets), "ns/packet")
		})
	}
}

func decodeFile(b *testing.B, d *Decoder, path string) (packets int) {
	file, err := Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	for r := new(Record); ; packets++ {
		if err := file.Next(r); errors.Is(err, io.EOF) {
			return packets
		} else if err != nil {
			b.Fatal(err)
		}
		d.Add(&r.Packet)
	}
}
