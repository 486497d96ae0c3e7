package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
)

func plainPcap(frames []ct.Frame) []byte { return ct.Pcap(1, frames) }

var formats = map[string]func([]ct.Frame) []byte{"pcap": plainPcap, "pcapng": ct.Little.Pcapng, "snoop": ct.Snoop}

// sample has records of one size, so that a wrong length can lead to a true header.
func sample(payload string) []ct.Frame {
	var frames []ct.Frame
	for i := range 5 {
		data := bytes.Repeat([]byte{byte('a' + i)}, 48)
		if i == 2 {
			copy(data[20:], payload)
		}
		frames = append(frames, ct.Frame{Time: ct.Start.Add(time.Duration(i) * 1001 * time.Millisecond), Data: data})
	}
	return frames
}

// readPlain reads as from a regular file, but with no goroutine and a small window.
func readPlain(data []byte) ([][]byte, error) {
	return packetsOf(&File{name: "input", in: window{source: bytes.NewReader(data), buf: make([]byte, 4096), finite: true}})
}

func packetsOf(file *File) (packets [][]byte, end error) {
	defer file.Close()
	var r Record
	for end = file.Next(&r); end == nil; end = file.Next(&r) {
		if r.Kind == PacketRecord {
			packets = append(packets, bytes.Clone(r.Data))
		}
	}
	return packets, end
}

func hasHarm(err error, harm Harm) bool {
	damage, ok := errors.AsType[*DamageError](err)
	return ok && damage.Harm == harm
}

// wantNoticed checks that no frame was lost unseen, and none made up.
func wantNoticed(t *testing.T, what string, frames []ct.Frame, got [][]byte, end error) {
	t.Helper()
	if hasHarm(end, Corrupt) {
		return
	}
	if len(got) < len(frames) && (errors.Is(end, io.EOF) || hasHarm(end, Cut)) {
		t.Errorf("%s: %d of %d frames, and then: %v", what, len(got), len(frames), end)
	}
	for i, data := range got {
		// The first snoop record cannot tell the last few bytes from padding, and counts as snapped.
		snapped := i == 0 && len(data) >= len(frames[0].Data)-maxPadding && bytes.HasPrefix(frames[0].Data, data)
		if i >= len(frames) || !bytes.Equal(data, frames[i].Data) && (!snapped || !strings.HasPrefix(what, "snoop")) {
			t.Errorf("%s: frame %d is %q, and then: %v", what, i+1, data, end)
			return
		}
	}
}

func TestEveryHeaderByte(t *testing.T) {
	frames := sample("")
	for name, write := range formats {
		whole := write(frames)
		isData := make([]bool, len(whole))
		for _, frame := range frames {
			for i := range frame.Data {
				isData[bytes.Index(whole, frame.Data)+i] = true
			}
		}
		for at := range whole {
			for change := 1; change < 256 && !isData[at]; change++ {
				if change > 16 && change < 240 && change%8 != 0 {
					continue
				}
				data := bytes.Clone(whole)
				data[at] += byte(change)
				got, end := readPlain(data)
				if wantNoticed(t, fmt.Sprintf("%s, byte %d as %#x", name, at, data[at]), frames, got, end); t.Failed() {
					break
				}
			}
		}
	}
}

func TestEveryCutIsACut(t *testing.T) {
	frames := sample("\n")
	for name, write := range formats {
		for n := range frames {
			for size := len(write(frames[:n])) + 1; size < len(write(frames[:n+1])); size++ {
				if got, end := readPlain(write(frames)[:size]); len(got) != n || !hasHarm(end, Cut) {
					t.Errorf("%s, %d bytes: %d frames, want %d, and then: %v", name, size, len(got), n, end)
				}
			}
		}
	}
}

func TestBytesLostOrAdded(t *testing.T) {
	frames := sample("")
	for name, write := range formats {
		whole := write(frames)
		// Bytes lost from the last record are a cut.
		for at := len(write(nil)); at < len(write(frames[:3])); at++ {
			for _, n := range []int{1, 2, 4, 7} {
				got, end := readPlain(slices.Concat(whole[:at], whole[at+n:]))
				if errors.Is(end, io.EOF) || hasHarm(end, Cut) {
					t.Errorf("%s, %d lost at %d: %d frames, and then: %v", name, n, at, len(got), end)
				}
				got, end = readPlain(slices.Insert(bytes.Clone(whole), at, bytes.Repeat([]byte{0xee}, n)...))
				wantNoticed(t, fmt.Sprintf("%s, %d added at %d", name, n, at), frames, got, end)
			}
		}
	}
}

func TestConvertedLineEndsAreNamed(t *testing.T) {
	for name, write := range formats {
		for _, way := range [][2]string{{"\n", "\r\n"}, {"\r\n", "\n"}} {
			for _, count := range []int{1, 3} {
				frames := sample(string(bytes.Repeat([]byte(way[0]), count)))
				data := bytes.ReplaceAll(write(frames), []byte(way[0]), []byte(way[1]))
				got, end := packetsOf(NewStream("input", bytes.NewReader(data)))
				wantNoticed(t, name, frames, got, end)
				wantError(t, end, "line ends were converted", "binary mode")
			}
		}
	}
	frames := sample("\n")[:3]
	got, end := readPlain(bytes.ReplaceAll(plainPcap(frames), []byte("\n"), []byte("\r\n")))
	wantNoticed(t, "in the last record", frames, got, end)
	wantError(t, end, "after frame 2", "line ends were converted")
}

func TestOddWritersAreNotDamage(t *testing.T) {
	for name, spoil := range map[string]func(i int, f *ct.Frame){
		"no wire length":           func(_ int, f *ct.Frame) { f.Cut = -len(f.Data) },
		"a wire length too short":  func(_ int, f *ct.Frame) { f.Cut = -16 },
		"a snap length that moves": func(i int, f *ct.Frame) { f.Cut = 100 * i },
		"a clock that is set":      func(i int, f *ct.Frame) { f.Time = f.Time.AddDate(min(i/2, 1)*30, 0, 0) },
		"a packet every month":     func(i int, f *ct.Frame) { f.Time = f.Time.AddDate(0, i, 0) },
		"no time":                  func(_ int, f *ct.Frame) { f.Time = time.Unix(0, 0) },
		"an empty packet":          func(i int, f *ct.Frame) { f.Data = f.Data[:min(i^2, 1)*48] },
	} {
		frames := sample("\r\n")
		for i := range frames {
			spoil(i, &frames[i])
		}
		for format, write := range formats {
			if got, end := readPlain(write(frames)); len(got) != len(frames) || !errors.Is(end, io.EOF) {
				t.Errorf("%s, %s: %d frames, and then: %v", format, name, len(got), end)
			}
		}
	}
}

func TestEveryByteOfCompressedData(t *testing.T) {
	frames := sample("")
	whole, half := plainPcap(frames), len(plainPcap(frames[:2]))
	for _, c := range ct.Compressions() {
		// With two members, damage to the second leaves a capture that seems whole.
		first := c.Compress(whole[:half])
		packed := slices.Concat(first, c.Compress(whole[half:]))
		for at := len(first); at < len(packed); at++ {
			for _, value := range []byte{0, packed[at] ^ 0x10} {
				data := bytes.Clone(packed)
				data[at] = value
				got, end := packetsOf(NewStream("input", bytes.NewReader(data)))
				wantNoticed(t, fmt.Sprintf("%s, byte %d as %#x", c.Name, at-len(first), value), frames, got, end)
			}
		}
	}
}

func TestEveryCutOfGzipIsACut(t *testing.T) {
	packed := ct.Compressions()[0].Compress(plainPcap(ct.Frames(ct.IPv4().Session()[:8], ct.Ethernet)))
	for size := len(packed) / 2; size < len(packed); size++ {
		if bytes.HasSuffix(packed[:size], []byte{0, 0}) && size < len(packed)-8 {
			continue // it happens to end in what could be a size
		}
		if _, end := packetsOf(NewStream("input", bytes.NewReader(packed[:size]))); !hasHarm(end, Cut) {
			t.Errorf("%d of %d bytes: %v", size, len(packed), end)
		}
	}
}

func TestAStrayTimeIsMended(t *testing.T) {
	const year = 365 * 24 * time.Hour
	for name, write := range formats {
		for _, test := range []struct {
			frame int
			shift time.Duration
			takes int // the frame whose time it gets
		}{{2, time.Minute, 3}, {2, -time.Minute, 3}, {2, 20 * year, 3}, {0, time.Minute, 1}, {0, -year, 1}, {4, year, 3},
			{2, 2 * time.Second, 2}, {0, -time.Hour, 0}, {4, time.Hour, 4}} {
			frames := sample("")
			frames[test.frame].Time = frames[test.frame].Time.Add(test.shift)
			file := &File{in: window{source: bytes.NewReader(write(frames)), finite: true}}
			for i := range frames {
				want := frames[i].Time
				if i == test.frame {
					want = frames[test.takes].Time
				}
				var r Record
				if err := file.Next(&r); err != nil || !r.Time.Equal(want) || r.TimeMended == want.Equal(frames[i].Time) {
					t.Errorf("%s, %v: frame %d is at %v, want %v; error %v", name, test, i+1, r.Time, want, err)
				}
			}
		}
	}
}
