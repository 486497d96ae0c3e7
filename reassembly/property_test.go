package reassembly_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// TestMain seeds the property tests. A flag on the command line overrides these.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "4189", "rapid.checks": "500", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// A conversation is what two peers sent, and the segments that carried it.
type conversation struct {
	handshake, segments []segment
	// sent holds the messages in order, as the events that should report them.
	sent []event
}

func drawConversation(t *rapid.T) conversation {
	isn := rapid.OneOf(rapid.Uint32(), rapid.Uint32Min(1<<32-300))
	l := newLink().again(isn.Draw(t, "PCC ISN"), isn.Draw(t, "PCE ISN"))
	c := conversation{handshake: l.handshake()}
	var offsets [2]int64
	for turn := range rapid.IntRange(2, 10).Draw(t, "turns") {
		from := reassembly.Side(turn % 2)
		var data []byte
		for n := range rapid.IntRange(1, 3).Draw(t, "messages") {
			message := keepalive
			if turn < 2 && n == 0 {
				message = open
			} else if rapid.Bool().Draw(t, "report") {
				decoy := rapid.SampledFrom([][]byte{nil, keepalive, report("no")[:8]}).Draw(t, "decoy")
				message = report(fmt.Sprint(turn, n), pcep.Vendor(9, slices.Concat(decoy, []byte("text"))))
			}
			data, offsets[from] = append(data, message...), offsets[from]+int64(len(message))
			c.sent = append(c.sent, event{Kind: reassembly.Message, From: from, Data: message, Offset: offsets[from]})
		}
		for len(data) > 0 {
			n := min(len(data), rapid.IntRange(1, 100).Draw(t, "size"))
			c.segments, data = append(c.segments, l.send(from, data[:n])...), data[n:]
			if rapid.Bool().Draw(t, "acknowledged") {
				c.segments = append(c.segments, l.send(from.Peer())...)
			}
		}
	}
	c.segments = append(c.segments, l.finish()...)
	return c
}

// disorder adds whole and partial duplicates, shuffles, and makes the times rise again.
func disorder(t *rapid.T, segments []segment) []segment {
	for _, s := range slices.Clone(segments) {
		if rapid.IntRange(0, 3).Draw(t, "duplicate") == 0 {
			if s.Flags&syn == 0 && len(s.Payload) > 0 {
				skip := rapid.IntRange(0, len(s.Payload)-1).Draw(t, "skip")
				s.Seq, s.Payload = s.Seq+uint32(skip), s.Payload[skip:]
			}
			segments = append(segments, s)
		}
	}
	segments = rapid.Permutation(segments).Draw(t, "order")
	return (&link{now: epoch.Add(time.Second)}).resend(segments)
}

func sameMessage(a, b event) bool {
	return a.From == b.From && a.Offset == b.Offset && bytes.Equal(a.Data, b.Data)
}

// checkCausality fails if a message comes after its acknowledgement with no gap to stand for it.
func checkCausality(t *rapid.T, events []event) {
	var acknowledged [2]int64
	var gapped [2]bool
	for _, e := range events {
		switch e.Kind {
		case reassembly.Acknowledged:
			acknowledged[e.From.Peer()] = e.Offset
		case reassembly.Gap:
			gapped[e.From] = true
		case reassembly.Message:
			if e.Offset <= acknowledged[e.From] && !gapped[e.From] {
				t.Fatalf("%s after its acknowledgement: %s", describe(e), transcript(events))
			}
			gapped[e.From] = false
		}
	}
}

func TestAnyDisorderGivesTheSameMessages(tt *testing.T) {
	rapid.Check(tt, func(t *rapid.T) {
		c := drawConversation(t)
		r := assemble(tt, c.handshake[:1], disorder(t, join(c.handshake[1:], c.segments)))
		if !slices.EqualFunc(r.only(reassembly.Message), c.sent, sameMessage) {
			t.Fatalf("got %s\nwant %s", r.transcript(), transcript(c.sent))
		}
		if got := transcript(r.only(reassembly.Gap, reassembly.Unframed, reassembly.Finished, reassembly.Ended)); got != ">FIN <FIN [closed]" {
			t.Fatalf("besides the messages: %s", got)
		}
		checkCausality(t, r.events)
	})
}

func TestLossInventsNothingAndHidesNothing(tt *testing.T) {
	rapid.Check(tt, func(t *rapid.T) {
		c := drawConversation(t)
		last := len(c.segments) - 3
		kept := slices.DeleteFunc(slices.Clone(c.segments[:last]), func(segment) bool { return rapid.IntRange(0, 5).Draw(t, "drop") == 5 })
		if rapid.Bool().Draw(t, "disorder") {
			kept = disorder(t, kept)
		}
		r := assemble(tt, c.handshake, kept, edit(c.segments[last:], func(s *segment) { s.Time = s.Time.Add(time.Second) }))
		var gapped [2]bool
		unseen := c.sent
		missed := func(messages []event) {
			for _, m := range messages {
				if !gapped[m.From] {
					t.Fatalf("no gap stands for %s at %d: %s", describe(m), m.Offset, r.transcript())
				}
			}
		}
		for _, e := range r.only(reassembly.Message, reassembly.Unframed, reassembly.Gap) {
			if e.Kind == reassembly.Gap {
				gapped[e.From] = true
				continue
			}
			i := slices.IndexFunc(unseen, func(sent event) bool { return sameMessage(sent, e) })
			if i < 0 {
				t.Fatalf("%s at %d was not sent, or is out of order: %s", describe(e), e.Offset, r.transcript())
			}
			missed(unseen[:i])
			unseen, gapped[e.From] = unseen[i+1:], false
		}
		missed(unseen)
		checkCausality(t, r.events)
	})
}
