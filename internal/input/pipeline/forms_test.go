package pipeline

import (
	"bytes"
	"math"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

// inBothFamilies gives test a session, and what its plain capture yields.
func inBothFamilies(t *testing.T, test func(t *testing.T, session []reassembly.Segment, plain *result)) {
	for name, c := range map[string]*ct.Connection{"IPv4": ct.IPv4(), "IPv6": ct.IPv6()} {
		t.Run(name, func(t *testing.T) {
			session := c.Session()
			plain := read(t, ct.Plain(session))
			plain.wantWhole(t, ct.Exchange()...)
			test(t, session, plain)
		})
	}
}

func TestContainersAndCompression(t *testing.T) {
	session := ct.IPv4().Session()
	plain := read(t, ct.Plain(session))
	for _, container := range ct.Containers() {
		data := container.Write(ct.Frames(session, ct.Ethernet))
		t.Run(container.Name, func(t *testing.T) {
			read(t, data).wantSameAs(t, plain)
			run(t, Input{Files: []File{{"-", iotest.OneByteReader(bytes.NewReader(data))}}}).wantSameAs(t, plain)
			for _, c := range ct.Compressions() {
				read(t, c.Compress(data)).wantSameAs(t, plain)
			}
		})
	}
	data := ct.Plain(session)
	for _, c := range ct.Compressions() {
		t.Run(c.Name, func(t *testing.T) {
			read(t, slices.Concat(c.Compress(data[:333]), c.Compress(data[333:]))).wantSameAs(t, plain)
			read(t, ct.Compressions()[0].Compress(c.Compress(data))).wantSameAs(t, plain)
			run(t, Input{Files: []File{{"-", iotest.OneByteReader(bytes.NewReader(c.Compress(data)))}}}).wantSameAs(t, plain)
		})
	}
}

func TestSimplePacketBlocks(t *testing.T) {
	o := ct.Little
	file := slices.Concat(o.Section(0), o.Interface(1))
	for _, f := range ct.Frames(ct.IPv4().Session(), ct.Ethernet) {
		file = append(file, o.Block(3, o.Words(uint32(len(f.Data))), f.Data)...)
	}
	read(t, file).wantWhole(t, ct.Exchange()...)
}

func TestLinkLayersAndTunnels(t *testing.T) {
	inBothFamilies(t, func(t *testing.T, session []reassembly.Segment, plain *result) {
		for _, w := range ct.Wrappings() {
			t.Run(w.Name, func(t *testing.T) {
				read(t, ct.Pcap(w.Link, ct.Frames(session, w.Wrap))).wantSameAs(t, plain)
			})
		}
	})
}

func TestFragments(t *testing.T) {
	backwards := func(pieces [][]byte) [][]byte { slices.Reverse(pieces); return pieces }
	inBothFamilies(t, func(t *testing.T, session []reassembly.Segment, plain *result) {
		var overlapping, sameID, tunnelled []ct.Frame
		for i, s := range session {
			add := func(frames *[]ct.Frame, pieces ...[]byte) {
				for _, piece := range pieces {
					*frames = append(*frames, ct.Frame{Time: s.Time, Data: ct.Ethernet(piece)})
				}
			}
			ip, id := ct.Datagram(s), uint16(i)
			add(&overlapping, append(ct.Fragments(ip, id, 16)[:1], ct.Fragments(ip, id, 8)[1:]...)...)
			add(&sameID, twice(ct.Fragments(ip, 7, 16))...)
			for j, inner := range ct.Fragments(ip, id, 512) {
				add(&tunnelled, ct.Fragments(ct.Outer(47, []byte("\x00\x00\x65\x58"), ct.Ethernet(inner)), id*8+uint16(j), 128)...)
			}
		}
		for name, frames := range map[string][]ct.Frame{
			"eight bytes each":             fragmented(session, 8, inOrder),
			"last first":                   fragmented(session, 64, backwards),
			"mirrored":                     fragmented(session, 16, twice),
			"overlapping":                  overlapping,
			"mirrored with one identifier": sameID,
			"inside a fragmented tunnel":   tunnelled,
		} {
			t.Run(name, func(t *testing.T) { read(t, ct.Pcap(1, frames)).wantSameAs(t, plain) })
		}
	})
}

func TestHeaderOptions(t *testing.T) {
	md5 := append([]byte{1, 1, 19, 18}, make([]byte, 16)...)
	waypoint := netip.MustParseAddr("2001:db8::ffff")
	forms := map[string]struct {
		connection *ct.Connection
		datagram   func(s reassembly.Segment) []byte
	}{
		"TCP MD5": {ct.IPv4(), func(s reassembly.Segment) []byte {
			return ct.IP(s.Src.Addr(), s.Dst.Addr(), 6, ct.TCP(s, md5...))
		}},
		"IPv4 option that gopacket refuses": {ct.IPv4(), func(s reassembly.Segment) []byte {
			ip := ct.IP(s.Src.Addr(), s.Dst.Addr(), 6, append([]byte{30, 2, 1, 1}, ct.TCP(s)...))
			ip[0]++
			return ip
		}},
		"hop-by-hop, destination, atomic fragment and authentication": {ct.IPv6(), func(s reassembly.Segment) []byte {
			return ct.IP(s.Src.Addr(), s.Dst.Addr(), 0, slices.Concat(
				[]byte{60, 0, 1, 4, 0, 0, 0, 0}, []byte{44, 1, 1, 12}, make([]byte, 12), []byte{51, 0, 0, 0, 0, 0, 0, 9},
				[]byte{6, 4}, make([]byte, 22), ct.TCP(s)))
		}},
		"segment routing on the way": {ct.IPv6(), func(s reassembly.Segment) []byte {
			return ct.IP(s.Src.Addr(), waypoint, 43, slices.Concat(
				[]byte{6, 4, 4, 1, 1, 0, 0, 0}, s.Dst.Addr().AsSlice(), waypoint.AsSlice(), ct.TCP(s)))
		}},
	}
	for name, form := range forms {
		t.Run(name, func(t *testing.T) {
			session := form.connection.Session()
			var frames []ct.Frame
			for _, s := range session {
				frames = append(frames, ct.Frame{Time: s.Time, Data: ct.Ethernet(form.datagram(s))})
			}
			read(t, ct.Pcap(1, frames)).without(handshake...).wantSameAs(t, read(t, ct.Plain(session)).without(handshake...))
		})
	}
}

func TestOffloadPast64KiB(t *testing.T) {
	large := ct.Message{Data: ct.Report(60000, 3)}
	for _, c := range []*ct.Connection{ct.IPv4(), ct.IPv6()} {
		c.Handshake().Send(ct.Message{Data: ct.Open}, ct.Message{Data: strings.Repeat(large.Data, 6)})
		read(t, ct.Pcap(101, ct.Frames(c.Segments, ct.WithoutLength))).
			wantWhole(t, append([]ct.Message{{Data: ct.Open}}, slices.Repeat([]ct.Message{large}, 6)...)...)
	}
}

func TestTCPPatternsOnAnyPort(t *testing.T) {
	patterns := map[string]func(*ct.Connection) []reassembly.Segment{
		"plain":              (*ct.Connection).Session,
		"mirrored":           func(c *ct.Connection) []reassembly.Segment { return twice(c.Session()) },
		"one byte a segment": func(c *ct.Connection) []reassembly.Segment { c.MSS = 1; return twice(c.Session()) },
		"sequence wrap": func(c *ct.Connection) []reassembly.Segment {
			c.Next, c.MSS = [2]uint32{math.MaxUint32 - 5, math.MaxUint32}, 5
			return c.Session()
		},
		"Open back to front": func(c *ct.Connection) []reassembly.Segment {
			c.MSS = 1
			slices.Reverse(c.Session()[3 : 3+len(ct.Open)])
			return c.Segments
		},
		"keep-alive probes": func(c *ct.Connection) []reassembly.Segment {
			c.Handshake()
			for _, m := range ct.Exchange() {
				c.Next[m.From]--
				c.Emit(m.From, reassembly.ACK, "\x00")
				c.Send(m)
			}
			return c.Segments
		},
	}
	for name, pattern := range patterns {
		t.Run(name, func(t *testing.T) {
			read(t, ct.Plain(pattern(ct.IPv4()))).wantWhole(t, ct.Exchange()...)
			data := ct.Plain(pattern(otherPort()))
			found := read(t, data)
			found.wantWhole(t, ct.Exchange()...)
			named := run(t, Input{Files: files(t, data), Ports: []uint16{14189}})
			found.without(reassembly.Quiet).wantSameAs(t, named.without(reassembly.Quiet).without(handshake...))
			if len(named.ofKind(reassembly.Attempted)) == 0 {
				t.Error("the attempt on a named port is not reported")
			}
		})
	}
}

func TestTransportFixtures(t *testing.T) {
	paths, _ := filepath.Glob("../../../fixtures/captures/transport/*cap*")
	messages := func(paths ...string) (list []string) {
		var in Input
		for _, path := range paths {
			in.Files = append(in.Files, File{Name: path})
		}
		for _, e := range run(t, in).ofKind(reassembly.Message) {
			list = append(list, string(e.Data))
		}
		return list
	}
	want := messages(paths[:3]...) // the ring buffer
	if len(want) != 16 {
		t.Fatalf("%v hold %d messages, want 16", paths[:3], len(want))
	}
	for _, path := range paths[3:] {
		if got := messages(path); !slices.Equal(got, want) {
			t.Errorf("%s: %d messages that differ from the ring buffer's", path, len(got))
		}
	}
}

func TestOtherProjectsFiles(t *testing.T) {
	const dir = "../../../../shared/outside"
	table, err := os.ReadFile(filepath.Join(dir, "SOURCES.tsv"))
	if err != nil {
		t.Skip("other projects' capture files are not here:", err)
	}
	checked := 0
	for line := range strings.Lines(string(table)) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); strings.HasPrefix(fields[0], "formats/") {
			got := run(t, Input{Files: []File{{Name: filepath.Join(dir, fields[0])}}})
			if want := fields[len(fields)-1]; strconv.Itoa(got.Packets) != want || len(got.events) > 0 {
				t.Errorf("%s: %d packets and %d events, want %s and none", fields[0], got.Packets, len(got.events), want)
			}
			if remarks := strings.Join(got.Remarks, " "); strings.Contains(remarks, "read up to") {
				t.Error(remarks)
			}
			checked++
		}
	}
	if checked == 0 {
		t.Error("the table lists no capture")
	}
}
