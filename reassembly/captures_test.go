package reassembly_test

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

func readSegments(t *testing.T, path string) (segments []segment) {
	file, err := capture.Open(path)
	must(t, err)
	defer file.Close()
	decoder := capture.NewDecoder(capture.Options{Segment: func(s *segment, _ []capture.Packet) {
		segments = append(segments, *s)
		segments[len(segments)-1].Payload = bytes.Clone(s.Payload)
	}})
	for {
		var record capture.Record
		err := file.Next(&record)
		if errors.Is(err, io.EOF) {
			return segments
		}
		if must(t, err); record.Kind == capture.PacketRecord {
			decoder.Add(&record.Packet)
		}
	}
}

// bySender lists each address's messages. Those of different senders may cross.
func bySender(r *recorder) map[string][]string {
	messages := map[string][]string{}
	for _, e := range r.only(reassembly.Message, reassembly.Unframed) {
		sender := e.Conn.Ends[e.From].String()
		messages[sender] = append(messages[sender], string(e.Data))
	}
	return messages
}

// missing counts the messages that part lacks, or returns -1 if it has one that whole has not.
func missing(whole, part map[string][]string) (n int) {
	for sender, rest := range whole {
		for _, message := range part[sender] {
			i := slices.Index(rest, message)
			if i < 0 {
				return -1
			}
			n, rest = n+i, rest[i+1:]
		}
		n += len(rest)
	}
	return n
}

func TestRealTrafficSurvivesDamage(t *testing.T) {
	paths, _ := filepath.Glob("../fixtures/captures/frr/*.pcap*")
	if len(paths) == 0 {
		t.Fatal("no captures")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			segments := readSegments(t, path)
			segments = segments[:min(len(segments), 60)]
			r := assemble(t, segments)
			whole, gaps := bySender(r), len(r.only(reassembly.Gap))
			for i := range segments {
				before, s, after := segments[:i], segments[i:i+1], segments[i+1:]
				if missing(whole, bySender(assemble(t, after))) < 0 {
					t.Errorf("starting after packet %d invents a message", i+1)
				}
				if n := missing(whole, bySender(assemble(t, before, after))); n < 0 || n > 0 && len(s[0].Payload) == 0 {
					t.Errorf("without packet %d, %d messages are missing", i+1, n)
				}
				if len(after) == 0 || gaps > 0 && i == 0 {
					continue
				}
				late := edit(s, func(s *segment) { s.Time = after[0].Time })
				for name, r := range map[string]*recorder{
					"repeated": assemble(t, before, s, after[:1], late, after[1:]),
					"delayed":  assemble(t, before, after[:1], late, after[1:]),
				} {
					if missing(whole, bySender(r)) != 0 || len(r.only(reassembly.Gap)) != gaps {
						t.Errorf("packet %d %s: %s", i+1, name, r.transcript())
					}
				}
			}
		})
	}
}
