package pipeline

import (
	"slices"
	"strings"
	"testing"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestDamagedFileIsReadUpToThere(t *testing.T) {
	session := ct.IPv4().Session()
	frames := ct.Frames(session, ct.Ethernet)
	garbage := []byte(strings.Repeat("\xee", 64))
	next := ct.Plain(ct.IPv6().Session())
	for _, container := range ct.Containers() {
		t.Run(container.Name, func(t *testing.T) {
			whole := container.Write(frames)
			got := read(t, whole[:len(whole)-7], next)
			got.wantWhole(t, slices.Repeat(ct.Exchange(), 2)...)
			got.wantRemark(t, "capture0", "is cut short after frame 19", "copy it again")
			if len(got.Unread) > 0 {
				t.Errorf("a cut leaves %q", got.Unread)
			}

			// Where nothing marks the end of a record, the damage may begin inside the last.
			place := "after frame 19"
			if strings.HasPrefix(container.Name, "pcapng") {
				place = "after frame 20"
			}
			for _, tail := range [][]byte{garbage, make([]byte, 64), []byte("logout\n")} {
				got := read(t, slices.Concat(whole, tail), next)
				got.wantWhole(t, slices.Repeat(ct.Exchange(), 2)...)
				got.wantRemark(t, "capture0", "is damaged "+place, "copy it again")
				wantPhrases(t, strings.Join(got.Unread, " "), "capture0", place, "not read")
			}
		})
	}
}

func TestCutCompressedFile(t *testing.T) {
	data := ct.Plain(ct.IPv4().Session())
	for _, c := range ct.Compressions() {
		whole := c.Compress(data)
		got := read(t, whole[:len(whole)-2])
		got.wantWhole(t, ct.Exchange()...)
		got.wantRemark(t, "is cut short after frame 20")
	}
}

func TestFailedChecksum(t *testing.T) {
	data := ct.Compressions()[0].Compress(ct.Plain(ct.IPv4().Session()))
	data[len(data)-6]++
	got := read(t, data)
	got.wantRemark(t, "invalid checksum", "before trusting")
	if !got.Corrupt || len(got.Unread) != 1 {
		t.Errorf("stats %+v", got.Stats)
	}
}

func TestBytesAfterGzip(t *testing.T) {
	data := ct.Compressions()[0].Compress(ct.Plain(ct.IPv4().Session()))
	read(t, slices.Concat(data, make([]byte, 512))).wantSameAs(t, read(t, data))
	got := read(t, slices.Concat(data, []byte("logout\n")))
	got.wantWhole(t, ct.Exchange()...)
	got.wantRemark(t, "after frame 20 (other data follows")
}

func TestSnapLength(t *testing.T) {
	session := ct.IPv4().Session()
	for name, frames := range map[string][]ct.Frame{
		"segments":  ct.Frames(session, ct.Ethernet),
		"fragments": fragmented(session, 512, inOrder),
		"offload":   ct.Frames(session, func(ip []byte) []byte { return append(ct.Ethernet(ip)[:14], ct.WithoutLength(ip)...) }),
	} {
		t.Run(name, func(t *testing.T) {
			got := read(t, ct.Pcap(1, ct.Snap(frames, 96)))
			got.wantRemark(t, "snap length", "tcpdump -s 0")
			gaps := got.ofKind(reassembly.Gap)
			if got.Snapped != 2 || got.Gaps != len(gaps) || len(gaps) == 0 || gaps[0].Cause != reassembly.SnapLength {
				t.Errorf("%d snapped, %d gaps: %+v", got.Snapped, got.Gaps, gaps)
			}
		})
	}
	got := read(t, ct.Pcap(1, ct.Snap(ct.Frames(session, ct.Ethernet), 40)))
	got.wantRemark(t, "20 packets inside the headers", "tcpdump -s 0")
}

func TestUnknownLinkType(t *testing.T) {
	o := ct.Little
	got := read(t, slices.Concat(o.Pcapng(ct.Frames(ct.IPv4().Session(), ct.Ethernet)),
		o.Interface(127), o.Packet(1, 0, []byte("a")), o.Packet(1, 0, []byte("b"))))
	got.wantWhole(t, ct.Exchange()...)
	got.wantRemark(t, "2 packets of link type 127 (802.11 radiotap)")
}

func TestContents(t *testing.T) {
	frames := slices.Concat(
		ct.Frames(ct.Between("192.0.2.1:50000", "192.0.2.2:22").Handshake().Segments, ct.Ethernet),
		ct.Frames(ct.Between("192.0.2.1:50000", "192.0.2.2:443").Handshake().Send(ct.Message{Data: "hello"}).Segments, ct.Ethernet),
		[]ct.Frame{{Data: ct.Ethernet(ct.UDP(53))}})
	for want, frames := range map[string][]ct.Frame{
		"8 TCP packets (ports 443, 22), 1 UDP": frames,
		"1 TCP packet (port 22)":               frames[:1],
		"no packets":                           nil,
	} {
		if got := read(t, ct.Pcap(1, frames)); got.Contents != want || len(got.events) > 0 {
			t.Errorf("%q and %d events, want %q and none", got.Contents, len(got.events), want)
		}
	}
}

func TestStatisticsKeepTimeAndCountDrops(t *testing.T) {
	o := ct.Little
	open := o.Pcapng(ct.Frames(ct.IPv4().Handshake().Send(ct.Exchange()...).Segments, ct.Ethernet))
	later := ct.Start.Add(100 * ct.Step)

	isQuietLater := func(r *result) bool {
		return slices.ContainsFunc(r.ofKind(reassembly.Quiet), func(e reassembly.Event) bool { return e.Time.Equal(later) })
	}
	if !isQuietLater(read(t, slices.Concat(open, o.Statistics(0, later)))) {
		t.Error("time did not pass")
	}
	got := read(t, slices.Concat(open, o.Statistics(0, later, o.Counter(5, 3))))
	got.wantRemark(t, "3 packets were dropped")
	if got.Dropped != 3 || isQuietLater(got) {
		t.Errorf("%d dropped and events %+v, want 3 and no silence", got.Dropped, got.ofKind(reassembly.Quiet))
	}
}

func TestForeignSecrets(t *testing.T) {
	o := ct.Little
	read(t, slices.Concat(o.Section(0), o.Block(10, o.Words(0x544c534b, 8), []byte("not keys")))).
		wantRemark(t, "not a key log", "--keylog")
}
