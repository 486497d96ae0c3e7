package capture

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
)

func records(data []byte) ([]Record, error) {
	file := NewStream("input", bytes.NewReader(data))
	defer file.Close()
	var all []Record
	for {
		var r Record
		if err := file.Next(&r); errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return all, err
		}
		r.Data = bytes.Clone(r.Data)
		all = append(all, r)
	}
}

func mustRecords(t *testing.T, blocks ...[]byte) []Record {
	t.Helper()
	all, err := records(slices.Concat(blocks...))
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func wantError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("error %q lacks %q", err, phrase)
		}
	}
}

func TestWrongFilesNameCauseAndRemedy(t *testing.T) {
	gzipped := func(text string) string { return string(ct.Compressions()[0].Compress([]byte(text))) }
	pcap := string(ct.Pcap(1, nil))
	dir := t.TempDir()
	for _, test := range []struct{ content, cause, remedy string }{
		{"", "is empty", "tcpdump"},
		{gzipped(""), "is empty", "tcpdump"},
		{"hi", "it is text", "tcpdump -w"},
		{"snooping around all day\n", "it is text", "tcpdump -w"},
		{"20 02 0g 04\n", "line 1, column 8", "correct the line"},
		{"title\n\t0x0000:  2001 000c 0110 0008\n", "line 2: the message is cut short", "copy the text again"},
		{"    1   0.000000    192.0.2.1 → 192.0.2.100  TCP 60 4189 → 4189 [SYN]\n", "text that tshark prints", "add -x"},
		{"2026-01-01 20260101 pathd: session is up\n", "it is text", "tcpdump -w"},
		{ct.Open, "bare PCEP", "pcepdump decode"},
		{"12:00:00.1 IP a.4189 > b.4189: Flags [S], seq 12345678", "text that tcpdump prints", "tcpdump -w"},
		{"tcpdump: listening on eth0\n" + pcap, "tcpdump's own messages", "2>/dev/null"},
		{"PK\x03\x04....", "zip archive", "unzip"},
		{"\xfd7zXZ\x00", "xz", "xz -dc"},
		{gzipped(strings.Repeat("\x00", 257) + "ustar"), "tar archive", "unpack"},
		{"\x7fELF\x02\x01\x01\x00", "not a pcap, pcapng or snoop capture", "editcap"},
		{"\x28\xb5\x2f\xfd\x00\xa0\x01\x00\x00", "zstd window past the limit of 128 MiB", "zstd -dc --long"},
		{pcap[:10], "cut short inside its file header", "copy it again"},
		{gzipped(pcap)[:12], "cut short inside its file header", "copy it again"},
		{pcap[:4] + "\x09" + pcap[5:], "pcap version 9", "editcap"},
		{gzipped(gzipped(gzipped(gzipped(pcap)))), "compressed more than 3 times", "copy it again"},
	} {
		path := filepath.Join(dir, "input")
		if err := os.WriteFile(path, []byte(test.content), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Open(path)
		wantError(t, err, path, test.cause, test.remedy)
		_, err = records([]byte(test.content))
		wantError(t, err, "input", test.cause, test.remedy)
		if _, damage := errors.AsType[*DamageError](err); damage {
			t.Errorf("%q passes for a damaged capture", test.content)
		}
	}
	_, err := Open(dir)
	wantError(t, err, "is a directory", "*.pcap")
	_, err = Open(filepath.Join(dir, "absent"))
	wantError(t, err, "absent", "check the path")
}

func TestClaimedLengthsAreNotAllocated(t *testing.T) {
	o := ct.Little
	for claim, want := range map[uint32]string{maxRecordBytes - 64: "cut short", math.MaxUint32: "past the limit of 16 MiB"} {
		for _, data := range [][]byte{
			slices.Concat(ct.Pcap(1, nil), o.Words(1, 0, claim, claim)),
			slices.Concat(o.Section(0), o.Words(6, claim, 0)),
			slices.Concat(ct.Snoop(nil), ct.Big.Words(claim-24, claim-24, claim, 0, 0, 0)),
		} {
			file := NewStream("input", bytes.NewReader(data))
			wantError(t, file.Next(new(Record)), want, "before its first packet")
			if len(file.in.buf) > windowBytes {
				t.Errorf("a claim of %d took %d bytes", claim, len(file.in.buf))
			}
			file.Close()
		}
	}
}

func TestTimeResolutions(t *testing.T) {
	o := ct.Big
	for _, test := range []struct {
		resolution byte
		ticks      uint64
		want       time.Duration
	}{
		{0, 5, 5 * time.Second},
		{3, 5001, 5001 * time.Millisecond},
		{6, 5000001, 5000001 * time.Microsecond},
		{9, 5000000001, 5000000001},
		{12, 5000000001999, 5000000001},
		{127, math.MaxUint64, 0},
		{0x80, 5, 5 * time.Second},
		{0x80 | 10, 5<<10 | 1<<8, 5250 * time.Millisecond},
		{0x80 | 32, 5<<32 | 1<<31, 5500 * time.Millisecond},
		{0x80 | 64, 1 << 63, 500 * time.Millisecond},
		{0x80 | 65, 1 << 63, 250 * time.Millisecond},
	} {
		got := mustRecords(t, o.Section(0), o.Interface(1, o.Option(9, test.resolution), o.Counter(14, 1000)), o.Packet(0, test.ticks, nil))
		if want := time.Unix(1000, 0).Add(test.want); !got[0].Time.Equal(want) {
			t.Errorf("resolution %#x: %v, want %v", test.resolution, got[0].Time, want)
		}
	}
}

func TestBlocksThatAreNotPackets(t *testing.T) {
	o := ct.Little
	packet := o.Packet(0, 0, nil)
	got := mustRecords(t, o.Section(0), o.Interface(1), packet,
		o.Block(0xbad, o.Words(9)), o.Block(0x40000bad, o.Words(9)), o.Block(4, o.Words(0)), packet,
		o.Block(10, o.Words(0x57474b4c, 2), []byte("wg")), o.Block(10, o.Words(secretsTLSKeyLog, 3), []byte("tls")),
		o.Section(0), o.Interface(1), packet)
	if len(got) != 4 || got[0].Frame.Number != 1 || got[1].Frame.Number != 4 || got[3].Frame.Number != 5 ||
		got[2].Kind != SecretsRecord || string(got[2].Data) != "tls" {
		t.Errorf("got %+v, want frames 1 and 4, a key log and frame 5", got)
	}
}

func TestStatistics(t *testing.T) {
	type clock struct{ seconds, dropped int } // -1 seconds for no time
	o := ct.Little
	at := func(seconds int) time.Time { return ct.Start.Add(time.Duration(seconds) * time.Second) }
	on := func(id uint32) []byte { return o.Packet(id, ct.Micros(ct.Start), nil) }
	for name, test := range map[string]struct {
		blocks [][]byte
		want   []clock
	}{
		"drops are totals": {
			[][]byte{on(0), o.Statistics(0, at(1), o.Counter(5, 2)), o.Statistics(0, at(2), o.Counter(5, 2), o.Counter(7, 3))},
			[]clock{{1, 2}, {2, 3}}},
		"the slowest interface in use sets the time": {
			[][]byte{on(0), on(1), o.Statistics(0, at(9)), o.Statistics(1, at(5))}, []clock{{5, 0}}},
		"an idle interface speaks for no other": {
			[][]byte{on(0), o.Statistics(1, at(9))}, nil},
		"drops count without a time": {
			[][]byte{on(0), on(1), o.Statistics(1, at(9), o.Counter(5, 4))}, []clock{{-1, 4}}},
		"all that was received is here": {
			[][]byte{on(0), o.Statistics(0, at(9), o.Counter(4, 1))}, []clock{{9, 0}}},
		"an excerpt": {
			[][]byte{on(0), o.Statistics(0, at(9), o.Counter(4, 2))}, nil},
		"a capture filter": {
			[][]byte{on(0), o.Statistics(0, at(9), o.Counter(4, 50), o.Counter(8, 1))}, []clock{{9, 0}}},
		"long before the packets": {
			[][]byte{on(0), o.Statistics(0, at(-3600))}, nil},
	} {
		var got []clock
		for _, r := range mustRecords(t, o.Section(0), o.Interface(1), o.Interface(1), slices.Concat(test.blocks...)) {
			if r.Kind == ClockRecord {
				got = append(got, clock{max(int(r.Time.Sub(ct.Start)/time.Second), -1), r.Dropped})
			}
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: %v, want %v", name, got, test.want)
		}
	}
}
