package export

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

func packet(n int) capture.Packet {
	return capture.Packet{
		Frame: reassembly.Frame{File: 1, Number: n}, Time: time.Unix(int64(n), 7).UTC(), Link: 276,
		Data: bytes.Repeat([]byte{byte(n)}, 100), WireLength: 120,
	}
}

func TestSpoolKeepsTheLatestPackets(t *testing.T) {
	const total = 200
	s := &spool{partSize: 1000}
	defer s.close()
	for n := range total {
		s.add([]capture.Packet{packet(n)})
	}
	var numbers []int
	gone, err := s.each(func(p *capture.Packet) error {
		if want := packet(p.Frame.Number); !reflect.DeepEqual(*p, want) {
			t.Errorf("got %+v, want %+v", *p, want)
		}
		numbers = append(numbers, p.Frame.Number)
		s.add([]capture.Packet{packet(total)}) // the capture goes on
		return nil
	})
	if err != nil || gone == 0 || gone+len(numbers) != total || numbers[0] != gone {
		t.Errorf("%d gone, then %v, with error %v", gone, numbers, err)
	}
}

func TestSpoolWithNowhereToWriteSaysSo(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	if t.Setenv("TMPDIR", missing); os.TempDir() != missing {
		t.Skip("TMPDIR has no effect on this system")
	}
	s := &spool{partSize: 1000}
	s.add([]capture.Packet{packet(1)})
	if _, err := s.each(func(*capture.Packet) error { return nil }); err == nil || !strings.Contains(err.Error(), "TMPDIR") {
		t.Errorf("got %v", err)
	}
}
