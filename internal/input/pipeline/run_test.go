package pipeline

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestRingBuffer(t *testing.T) {
	for _, c := range []*ct.Connection{ct.IPv4(), otherPort()} {
		c.MSS = 500
		session := c.Session()
		for cut := range session {
			got := read(t, ct.Plain(session[:cut]), ct.Little.Pcapng(ct.Frames(session[cut:], ct.Ethernet)))
			got.wantWhole(t, ct.Exchange()...)
			want := reassembly.Frame{File: 1, Number: 4 - cut}
			if cut >= 4 {
				want = reassembly.Frame{Number: 4}
			}
			if open := got.ofKind(reassembly.Message)[0]; open.Frame != want {
				t.Errorf("cut at %d: the Open is in %v, want %v", cut, open.Frame, want)
			}
		}
	}
}

func TestUnrelatedFiles(t *testing.T) {
	for _, c := range []*ct.Connection{ct.IPv4(), otherPort()} {
		file := ct.Plain(c.Handshake().Send(ct.Exchange()...).Segments)
		got := read(t, file, file)
		got.wantWhole(t, slices.Repeat(ct.Exchange(), 2)...)
		if ended := got.ofKind(reassembly.Ended); len(ended) != 2 {
			t.Errorf("%d connections, want 2", len(ended))
		}
		if size := int64(2 * len(file)); got.BytesRead != size || got.BytesTotal != size || len(got.Files) != 2 {
			t.Errorf("stats %+v, want 2 files of %d bytes", got.Stats, size)
		}
	}
}

func TestEverythingIsCheckedFirst(t *testing.T) {
	good := files(t, ct.Plain(ct.IPv4().Session()))
	kept := files(t, []byte("precious"))[0].Name
	for want, in := range map[string]Input{
		"no input":      {},
		"absent.pcap":   {Files: append(good[:1:1], File{Name: "absent.pcap"}), Save: Save{Path: kept}},
		"absent.keys":   {Files: good, KeyLog: "absent.keys", Save: Save{Path: kept}},
		"key log":       {Files: good, KeyLog: good[0].Name},
		"also an input": {Files: good, Save: Save{Path: good[0].Name}},
	} {
		in.Started = func() { t.Errorf("%s: started", want) }
		var got result
		if _, err := Run(t.Context(), in, got.consume); err == nil || !strings.Contains(err.Error(), want) || got.batches > 0 {
			t.Errorf("%d batches and error %v, want none and %q", got.batches, err, want)
		}
	}
	if data, _ := os.ReadFile(kept); string(data) != "precious" {
		t.Error("a run that never started overwrote the saved file")
	}
}

func TestPipeShowsEachMessageAtOnce(t *testing.T) {
	uncompressed := ct.Compression{Name: "plain", New: func(w io.Writer) ct.Compressor { return buffered{bufio.NewWriter(w)} }}
	frames := ct.Frames(ct.IPv4().Session(), ct.Ethernet)
	for _, compression := range append(ct.Compressions(), uncompressed) {
		for _, write := range []func([]ct.Frame) []byte{ct.Little.Pcapng, ct.Snoop, func(f []ct.Frame) []byte { return ct.Pcap(1, f) }} {
			synctest.Test(t, func(t *testing.T) {
				r, w := io.Pipe()
				var got result
				go func() { _, _ = Run(t.Context(), Input{Files: []File{{"-", r}}}, got.consume) }()
				out, whole, sent := compression.New(w), write(frames), 0
				for n := 1; n < len(frames); n++ {
					end := len(write(frames[:n])) + 5 // and a bit of the next packet
					_, _ = out.Write(whole[sent:end])
					_ = out.Flush()
					sent = end
					synctest.Wait()
					want := min(max(n-2, 0)/2, len(ct.Exchange()))
					if shown := len(got.ofKind(reassembly.Message)); got.Packets != n || shown != want {
						t.Errorf("%s: after %d packets, %d were counted and %d messages shown; want %d", compression.Name, n, got.Packets, shown, want)
					}
				}
				w.Close()
			})
		}
	}
}

type buffered struct{ *bufio.Writer }

func (b buffered) Close() error { return b.Flush() }

func TestStoppingOnASilentPipe(t *testing.T) {
	const wait = time.Hour
	data := ct.Plain(ct.IPv4().Handshake().Send(ct.Exchange()...).Segments)
	for _, sent := range [][]byte{nil, data} {
		for _, duration := range []time.Duration{0, wait / 2} {
			synctest.Test(t, func(t *testing.T) {
				r, w := io.Pipe()
				defer w.Close()
				go func() { _, _ = w.Write(sent) }()
				ctx, cancel := context.WithTimeout(t.Context(), wait)
				defer cancel()
				var got result
				saved := filepath.Join(t.TempDir(), "saved")
				if _, err := Run(ctx, Input{Files: []File{{"-", r}}, Duration: duration, Save: Save{Path: saved}}, got.consume); err != nil {
					t.Fatal(err)
				}
				if cancelled := ctx.Err() != nil; cancelled != (duration == 0) {
					t.Errorf("with a duration of %v, cancelled is %v", duration, cancelled)
				}
				got.wantSameAs(t, run(t, Input{Files: []File{{Name: saved}}}))
				if sent != nil {
					got.wantSameAs(t, read(t, data))
				}
			})
		}
	}
}

func TestFailures(t *testing.T) {
	failure := errors.New("it broke")
	data := ct.Plain(ct.IPv4().Handshake().Send(ct.Exchange()...).Segments)

	var got result
	failing := io.MultiReader(strings.NewReader(string(data)), iotest.ErrReader(failure))
	if _, err := Run(t.Context(), Input{Files: []File{{"-", failing}}}, got.consume); !errors.Is(err, failure) {
		t.Errorf("a failed read gave %v", err)
	}
	got.wantSameAs(t, read(t, data))

	r, w := io.Pipe()
	defer w.Close()
	go func() { _, _ = w.Write(data) }()
	if _, err := Run(t.Context(), Input{Files: []File{{"-", r}}}, func(*Batch) error { return failure }); !errors.Is(err, failure) {
		t.Errorf("a failed consumer gave %v", err)
	}
}

func TestMaxMessagesIsExact(t *testing.T) {
	first, second := ct.IPv4(), ct.IPv6()
	first.Handshake().Send(ct.Message{Data: ct.Open + strings.Repeat(ct.Keepalive, 4)})
	in := Input{Files: files(t, ct.Plain(slices.Concat(first.Segments, second.Session())))}
	for in.MaxMessages = 1; in.MaxMessages <= 5+len(ct.Exchange()); in.MaxMessages++ {
		got := run(t, in)
		connections := 1 + min(max(in.MaxMessages-5, 0), 1)
		tail := got.events[len(got.events)-connections-1:]
		if n := len(got.ofKind(reassembly.Message)); n != in.MaxMessages || tail[0].Kind != reassembly.Message {
			t.Fatalf("limit %d: %d messages, ending in %+v", in.MaxMessages, n, tail)
		}
		for _, e := range tail[1:] {
			if e.Kind != reassembly.Ended || e.Cause != reassembly.EndOfInput {
				t.Errorf("limit %d: after the last message came %+v", in.MaxMessages, e)
			}
		}
	}
}

func TestDurationIsCaptureTime(t *testing.T) {
	session := ct.IPv4().Session()
	file := ct.Plain(session)
	for duration, want := range map[time.Duration]int{
		5 * ct.Step:                             6,
		time.Duration(len(session)+1) * ct.Step: len(session) + 3, // time starts again in the second file
	} {
		if got := run(t, Input{Files: files(t, file, file), Duration: duration}); got.Packets != want {
			t.Errorf("%v: %d packets, want %d", duration, got.Packets, want)
		}
	}
}

func TestHosts(t *testing.T) {
	in := Input{Files: files(t, ct.Plain(slices.Concat(ct.IPv4().Session(), ct.IPv6().Session())))}
	for _, host := range []string{"192.0.2.1", "::ffff:192.0.2.100", "2001:db8::1%eth0"} {
		in.Hosts = []netip.Addr{netip.MustParseAddr(host)}
		run(t, in).wantWhole(t, ct.Exchange()...)
	}
	in.Hosts = []netip.Addr{netip.MustParseAddr("192.0.2.2")}
	wantPhrases(t, run(t, in).Contents, "40 TCP packets of hosts that --host leaves out")
}

func TestKeptAndSavedPacketsGiveTheSameEvents(t *testing.T) {
	web := ct.Between("192.0.2.1:50001", "192.0.2.80:80").Handshake().Send(ct.Message{Data: "GET /"}).Segments
	pcep := fragmented(otherPort().Session(), 16, inOrder)
	saved := filepath.Join(t.TempDir(), "saved")
	got := run(t, Input{Files: files(t, ct.Pcap(1, append(ct.Frames(web, ct.Ethernet), pcep...))), KeepPackets: true, Save: Save{Path: saved}})
	got.wantWhole(t, ct.Exchange()...)
	run(t, Input{Files: []File{{Name: saved}}}).wantSameAs(t, got)

	var kept []ct.Frame
	for _, p := range got.packets {
		kept = append(kept, ct.Frame{Time: p.Time, Data: p.Data})
	}
	if len(kept) != len(pcep) {
		t.Errorf("kept %d packets, want %d", len(kept), len(pcep))
	}
	read(t, ct.Pcap(1, kept)).wantSameAs(t, got)
}

func TestManyBatches(t *testing.T) {
	messages := []ct.Message{{Data: ct.Open}}
	for i := range 3 * batches * batchItems {
		messages = append(messages, ct.Message{Data: ct.Report(8+i%64*4, byte(i))})
	}
	got := read(t, ct.Plain(ct.IPv4().Handshake().Send(messages...).Segments))
	got.wantWhole(t, messages...)
	if got.batches <= batches {
		t.Errorf("%d batches, so none was reused", got.batches)
	}
}

func TestProgressWithoutPCEP(t *testing.T) {
	frames := slices.Repeat([]ct.Frame{{Time: ct.Start, Data: ct.UDP(53)}}, 3*progressRecords)
	var progress []int64
	stats, err := Run(t.Context(), Input{Files: files(t, ct.Pcap(101, frames))}, func(b *Batch) error {
		progress = append(progress, b.Stats.BytesRead)
		return nil
	})
	if err != nil || len(progress) < 3 || progress[0] == 0 || progress[0] >= progress[1] || stats.BytesRead != stats.BytesTotal {
		t.Errorf("progress %v of %d, error %v", progress, stats.BytesTotal, err)
	}
}

// The handshake on the other port is held back until the second file, where its
// age must not make that file look unrelated.
func TestRingBufferTurnsWhileAHandshakeIsHeld(t *testing.T) {
	usual, other := ct.IPv4().Session(), otherPort().Session()
	for i := range other[3:] {
		other[3+i].Time = usual[10].Time
	}
	got := read(t, ct.Plain(slices.Concat(other[:3], usual[:10])), ct.Plain(slices.Concat(other[3:], usual[10:])))
	if ended, gaps := got.ofKind(reassembly.Ended), got.ofKind(reassembly.Gap); len(ended) != 2 || len(gaps) > 0 {
		t.Errorf("%d connections and %d gaps, want 2 and none", len(ended), len(gaps))
	}
}
