package anonymize

import (
	"bytes"
	"math/rand/v2"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// headerSize is that of a message, an object and a TLV.
const headerSize = 4

// A cleaner rewrites messages at equal length. Until it is settled it only learns what is in them.
type cleaner struct {
	addresses addresses
	names     names
	systems   systems
	blanked   blanks
	settled   bool

	decoder, checker dissect.Decoder
	// The message in hand.
	frame   reassembly.Frame
	in, out []byte
	fates   []fate // of each byte
	unread  []dissect.Span
}

// A fate is what has become of a byte.
type fate uint8

const (
	filler    fate = iota // no field has it
	replaced              // or blanked
	kept                  // as a number or a flag
	structure             // kept as part of a header
)

func newCleaner() *cleaner {
	return &cleaner{
		addresses: addresses{originals: map[netip.Addr]bool{}, replacements: map[netip.Addr]netip.Addr{}},
		names: names{
			originals: map[string]bool{}, folded: map[string]bool{}, words: map[[4]byte]bool{},
			replacements: map[string]string{}, given: map[string]bool{}, letters: rand.New(rand.NewPCG(1, 1)),
		},
		systems: systems{originals: map[uint64]bool{}, replacements: map[uint64]uint64{}},
		blanked: blanks{},
	}
}

func (c *cleaner) settle() error {
	c.settled, c.names.settled, c.systems.settled = true, true, true
	return c.addresses.settle()
}

// clean returns the message as it may be shown, valid until the next call.
func (c *cleaner) clean(message []byte, frame reassembly.Frame) []byte {
	c.in, c.frame, c.unread = message, frame, c.unread[:0]
	c.out = append(c.out[:0], make([]byte, len(message))...)
	c.fates = append(c.fates[:0], make([]fate, len(message))...)
	decoded, fields := c.decoder.DecodeFields(message)

	var piece *dissect.Field // the last to begin, which holds any bytes that are not read
	for i := range fields {
		switch f := &fields[i]; f.Kind {
		case dissect.ListField, dissect.GroupField:
		case dissect.HeaderField:
			c.keepAs(structure, f.Span)
		case dissect.ObjectField, dissect.TLVField, dissect.SubobjectField:
			piece = f
			c.keepAs(structure, headerOf(f))
		case dissect.FlagField, dissect.FloatField:
			c.keep(f.Span)
		case dissect.NumberField:
			c.number(f)
		case dissect.AddressField:
			c.address(f.Span)
		case dissect.TextField:
			c.name(f.Span)
		default:
			c.opaque(f, piece)
		}
	}
	if c.replaceStrays(); !c.settled {
		return nil
	}
	for i := range fields {
		c.maskFalseHeader(&fields[i])
	}
	c.markFiller()
	c.keepFaults(decoded.Faults)
	return c.out
}

// take returns the bytes of a span, and where their replacement goes.
func (c *cleaner) take(s dissect.Span) (in, out []byte) {
	for i := s.Offset; i < s.End(); i++ {
		c.fates[i] = replaced
	}
	return c.in[s.Offset:s.End()], c.out[s.Offset:s.End()]
}

func (c *cleaner) peek(s dissect.Span) []byte { return c.in[s.Offset:s.End()] }

func (c *cleaner) keep(s dissect.Span) { c.keepAs(kept, s) }

func (c *cleaner) keepAs(f fate, s dissect.Span) {
	for i := s.Offset; i < s.End(); i++ {
		c.out[i], c.fates[i] = c.in[i], max(c.fates[i], f)
	}
}

func (c *cleaner) blank(s dissect.Span, what string) {
	in, _ := c.take(s)
	c.unread = append(c.unread, s)
	if c.settled && bytes.Count(in, []byte{0}) < len(in) {
		c.blanked.add(what, len(in), c.frame)
	}
}

// markFiller deals with the bytes that no field accounts for. A rule asks only whether they are zero.
func (c *cleaner) markFiller() {
	set := 0
	for i, b := range c.in {
		if b != 0 && c.fates[i] == filler {
			c.out[i] = 1
			set++
		}
	}
	if set > 0 {
		c.blanked.add("padding or reserved fields that are not zero", set, c.frame)
	}
}

// keepFaults blanks with ones where zeros would mend a malformed piece.
func (c *cleaner) keepFaults(faults []dissect.Fault) {
	if len(faults) == 0 {
		return
	}
	for _, fill := range []byte{0xff, 0} {
		if slices.EqualFunc(faults, c.checker.Decode(c.out).Faults, func(a, b dissect.Fault) bool { return a.Span == b.Span }) {
			return
		}
		for _, s := range c.unread {
			copy(c.out[s.Offset:], bytes.Repeat([]byte{fill}, s.Length))
		}
	}
}
