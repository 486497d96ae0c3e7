package save

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

func packet(second int, link capture.LinkType, data string) capture.Record {
	return capture.Record{Packet: capture.Packet{Time: time.Unix(int64(second), 123456789), Link: link, Data: []byte(data), WireLength: 100}}
}

func clock(second, dropped int) capture.Record {
	return capture.Record{Kind: capture.ClockRecord, Dropped: dropped, Packet: capture.Packet{Time: time.Unix(int64(second), 0), Link: 276}}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path string, options Options, records ...capture.Record) {
	t.Helper()
	w, err := Create(path, options)
	must(t, err)
	for _, r := range records {
		must(t, w.Write(&r))
	}
	must(t, w.Close())
	must(t, w.Close())
}

// read describes each record of the files in a line.
func read(t *testing.T, paths ...string) (lines []string) {
	t.Helper()
	for _, path := range paths {
		file, err := capture.Open(path)
		must(t, err)
		var r capture.Record
		for err = file.Next(&r); !errors.Is(err, io.EOF); err = file.Next(&r) {
			must(t, err)
			if r.Kind != capture.ClockRecord {
				lines = append(lines, fmt.Sprintf("%d link %d %s/%d", r.Time.UnixNano(), r.Link, r.Data, r.WireLength))
				continue
			}
			if r.Dropped > 0 {
				lines = append(lines, fmt.Sprint("dropped ", r.Dropped))
			}
			if !r.Time.IsZero() {
				lines = append(lines, fmt.Sprint("clock ", r.Time.Unix()))
			}
		}
		file.Close()
	}
	return lines
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestRecordsReadBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lab.pcapng")
	secrets := capture.Record{Kind: capture.SecretsRecord, Packet: capture.Packet{Data: []byte("CLIENT_RANDOM")}}
	write(t, path, Options{}, secrets, packet(1, 276, "a"), clock(2, 0), clock(3, 0), packet(4, 1, "bcde"),
		clock(5, 0), clock(6, 7), clock(7, 2), clock(8, 0), clock(9, 0))
	expect(t, read(t, path), "1123456789 link 276 a/100", "clock 3", "4123456789 link 1 bcde/100",
		"clock 5", "dropped 7", "clock 6", "dropped 2", "clock 7", "clock 9")
	if saved, _ := os.ReadFile(path); bytes.Contains(saved, secrets.Data) {
		t.Error("the file holds a secret")
	}
}

func TestOtherToolsReadIt(t *testing.T) {
	lab.Need(t, "tshark", "tcpdump")
	var commented, empty bytes.Buffer
	s := NewStream(&commented)
	p := packet(1, 1, "abc").Packet
	must(t, s.WritePacket(&p, "first", "bad \xff"))
	must(t, s.WritePacket(&p, strings.Repeat("é", 40000)))
	must(t, s.Close())
	tshark := exec.Command("tshark", "-n", "-r", "-", "-T", "fields", "-e", "frame.time_epoch", "-e", "frame.comment")
	tshark.Stdin = &commented
	output, err := tshark.Output()
	must(t, err)
	if want := "1.123456789\tfirst,bad \uFFFD\n1.123456789\téé"; !strings.HasPrefix(string(output), want) {
		t.Errorf("tshark shows %.80q, want %q", output, want)
	}

	must(t, NewStream(&empty).Close())
	tcpdump := exec.Command("tcpdump", "-n", "-r", "-")
	tcpdump.Stdin = &empty
	must(t, tcpdump.Run())
}

func TestAnInputIsNeverOverwritten(t *testing.T) {
	dir := t.TempDir()
	input, link := filepath.Join(dir, "in.pcapng"), filepath.Join(dir, "link.pcapng")
	write(t, input, Options{}, packet(1, 1, "a"))
	must(t, os.Link(input, link))
	if _, err := Create(link, Options{Inputs: []string{input}}); err == nil || !strings.Contains(err.Error(), "also an input") {
		t.Errorf("got %v", err)
	}
	expect(t, read(t, input), "1123456789 link 1 a/100")
}

func TestAFolderIsRefused(t *testing.T) {
	if _, err := Create(t.TempDir()+"/", Options{RotateBytes: 1}); err == nil || !strings.Contains(err.Error(), "name a file") {
		t.Errorf("got %v", err)
	}
}

func TestAFailedWriteIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("needs /dev/full")
	}
	w, err := Create("/dev/full", Options{})
	must(t, err)
	r := packet(1, 1, "a")
	must(t, w.Write(&r))
	for _, err := range []error{w.Close(), w.Write(&r), w.Flush()} {
		if err == nil || !strings.Contains(err.Error(), "/dev/full: no space left") {
			t.Errorf("got %v", err)
		}
	}
}

func TestRotation(t *testing.T) {
	t.Chdir(t.TempDir())
	files := func() []string { names, _ := filepath.Glob("*"); return names }
	options := Options{RotateBytes: 1, Keep: 2}
	var records []capture.Record
	for second := range 10 {
		records = append(records, packet(second, 1, "a"), clock(second+1, 1))
	}
	write(t, "lab.pcapng", options, records...)
	expect(t, files(), "lab-0000000009.pcapng", "lab-0000000010.pcapng")
	expect(t, read(t, files()...), "8123456789 link 1 a/100", "dropped 1", "clock 9", "9123456789 link 1 a/100", "dropped 1", "clock 10")

	// Restarts that see nothing cost nothing.
	for range 3 {
		write(t, "lab.pcapng", options, clock(20, 0))
	}
	expect(t, files(), "lab-0000000009.pcapng", "lab-0000000010.pcapng")

	// A restart carries on, and spares inputs and the files of others.
	must(t, os.WriteFile("lab-0000000001.pcapng", []byte("somebody else's"), 0o600))
	must(t, os.WriteFile("lab-0000000011.pcapng.gz", nil, 0o600))
	options.Inputs = []string{"lab-0000000009.pcapng"}
	write(t, "lab.pcapng", options, records[:4]...)
	expect(t, files(), "lab-0000000001.pcapng", "lab-0000000009.pcapng", "lab-0000000011.pcapng.gz",
		"lab-0000000012.pcapng", "lab-0000000013.pcapng")
}

// In an excerpt the answer may have been filtered out, so its silence proves nothing.
func TestAnExcerptKeepsNoClock(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lab.pcapng")
	write(t, path, Options{}, packet(1, 1, "kept"), packet(2, 1, "lost"), clock(9, 0))
	saved, err := os.ReadFile(path)
	must(t, err)
	const beforeData, afterData = 28, 4 // in a packet block
	at := bytes.Index(saved, []byte("lost"))
	must(t, os.WriteFile(path, slices.Delete(saved, at-beforeData, at+len("lost")+afterData), 0o600))
	expect(t, read(t, path), "1123456789 link 1 kept/100")
}

// What was saved with one release must open in every later one.
func TestAStoredCaptureOpens(t *testing.T) {
	expect(t, read(t, "testdata/version-1.pcapng"), "1123456789 link 276 a/100", "dropped 7", "clock 6", "clock 9")
}
