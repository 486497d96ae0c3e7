// Package anonymize rewrites a capture so that it tells nothing of whose network it
// is, and is still judged the same.
//
// Nothing is cleaned by taking the known secrets out. Each packet is built afresh, and
// a byte of the original gets into it only as part of a field that is known to be harmless.
package anonymize

import (
	"cmp"
	"fmt"
	"net/netip"

	"github.com/pcepdump/pcepdump/internal/ethernet"
	"github.com/pcepdump/pcepdump/internal/evidence/tape"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/pceps"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Summary says what was changed.
type Summary struct {
	Addresses, Names int
	Blanked          []Blank

	names *names
}

// Reword returns prose, for a comment, in which no original name is spelt by chance.
func (s *Summary) Reword(prose string) string { return s.names.avoid(prose) }

// Rewrite visits the entries of part, cleaned. Their Segment is only of use for its Frame.
// Whole is the capture that part is from, and no replacement is anything in that.
func Rewrite(whole, part *tape.Tape, visit func(*tape.Entry)) (Summary, error) {
	c := newCleaner()
	encrypted, err := c.survey(whole)
	if err == nil && part != whole {
		clear(c.addresses.replacements)
		encrypted, err = c.survey(part)
	}
	if err != nil {
		return Summary{}, err
	}
	if encrypted != (direction{}) {
		return Summary{}, fmt.Errorf("the connection between %s and %s is encrypted PCEPS, whose certificates and records cannot be anonymized; "+
			"choose other connections with --host, or leave out --anonymize", encrypted.src, encrypted.dst)
	}
	if err := c.settle(); err != nil {
		return Summary{}, err
	}
	if err := c.rewrite(part, visit); err != nil {
		return Summary{}, err
	}
	summary := Summary{len(c.addresses.replacements), len(c.names.replacements), c.blanked.list(), &c.names}
	return summary, cmp.Or(c.names.err, c.systems.err)
}

// A direction is one half of the connections between two ends.
type direction struct{ src, dst netip.AddrPort }

func directionOf(e *reassembly.Event) direction {
	return direction{e.Conn.Ends[e.From], e.Conn.Ends[e.From.Peer()]}
}

// survey learns the originals, and returns a direction that has TLS, if any does.
func (c *cleaner) survey(t *tape.Tape) (encrypted direction, err error) {
	// A capture that starts late has no StartTLS, only records and no message.
	onlyRecords := map[direction]bool{}
	err = t.NewPlayer(func(e *reassembly.Event) {
		switch e.Kind {
		case reassembly.Message:
			onlyRecords[directionOf(e)] = false
			c.clean(e.Data, e.Frame)
		case reassembly.Secured:
			encrypted = cmp.Or(encrypted, directionOf(e))
		}
	}).Play(t.Each, func(e *tape.Entry) {
		if e.IsClock() {
			return
		}
		s := &e.Segment
		c.addresses.replace(s.Src.Addr())
		c.addresses.replace(s.Dst.Addr())
		if len(s.Payload) >= headerSize && pceps.BeginsRecord(s.Payload[:headerSize]) {
			if _, seen := onlyRecords[direction{s.Src, s.Dst}]; !seen {
				onlyRecords[direction{s.Src, s.Dst}] = true
			}
		}
	})
	for d, is := range onlyRecords {
		if is {
			encrypted = cmp.Or(encrypted, d)
		}
	}
	return encrypted, err
}

func (c *cleaner) rewrite(t *tape.Tape, visit func(*tape.Entry)) error {
	builder := packetBuilder{addresses: &c.addresses, vlans: map[reassembly.Scope]int{}}
	streams := newStreams(c.blanked, func(e *tape.Entry) {
		if e.IsClock() {
			e.Clock.Link = ethernet.LinkType
		} else {
			e.Packets = []capture.Packet{builder.build(e.Segment)}
		}
		visit(e)
	})
	var player tape.Player
	player = t.NewPlayer(func(e *reassembly.Event) {
		if e.Kind == reassembly.Message {
			streams.addMessage(directionOf(e), player.Sequence(e), e.Data, c.clean(e.Data, e.Frame))
		}
	})
	err := player.Play(t.Each, streams.addEntry)
	streams.flush()
	return err
}
