package history

import (
	"encoding/binary"
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze"
)

// The parts that a stored steering has.
const (
	hasSteering = 1 << iota
	hasColor
	hasCandidate
	isDropping
)

func bitIf(condition bool, bit int64) int64 {
	if condition {
		return bit
	}
	return 0
}

// appendSteering stores nil in one byte.
func appendSteering(dst []byte, s *analyze.Steering) []byte {
	if s == nil {
		return appendNumbers(dst, 0)
	}
	c := s.Candidate
	parts := hasSteering | bitIf(s.HasColor, hasColor) | bitIf(c != nil, hasCandidate) | bitIf(c != nil && c.Dropping, isDropping)
	dst = appendNumbers(dst, parts, int64(s.Color), int64(len(s.BindingSIDs)))
	for _, binding := range s.BindingSIDs {
		dst = appendAddress(appendNumbers(dst, int64(binding.Label)), binding.SID)
	}
	if c == nil {
		return dst
	}
	dst = appendNumbers(dst, int64(c.Preference), int64(c.Origin), int64(c.OriginatorAS), int64(c.Discriminator))
	dst = appendAddress(appendAddress(appendAddress(dst, c.Policy.HeadEnd), c.Policy.Endpoint), c.Originator)
	return appendText(appendText(dst, c.PolicyName), c.Name)
}

func (c *cursor) steering() *analyze.Steering {
	parts := c.number()
	if parts&hasSteering == 0 {
		return nil
	}
	s := &analyze.Steering{HasColor: parts&hasColor != 0, Color: uint32(c.number())}
	for range c.number() {
		s.BindingSIDs = append(s.BindingSIDs, analyze.BindingSID{Label: uint32(c.number()), SID: c.address()})
	}
	if parts&hasCandidate != 0 {
		s.Candidate = &analyze.CandidatePath{
			Preference: uint32(c.number()), Origin: uint8(c.number()), OriginatorAS: uint32(c.number()), Discriminator: uint32(c.number()),
			Policy: analyze.PolicyID{HeadEnd: c.address(), Color: s.Color, Endpoint: c.address()}, Originator: c.address(),
			PolicyName: string(c.bytes()), Name: string(c.bytes()), Dropping: parts&isDropping != 0,
		}
	}
	return s
}

func appendNumbers(dst []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		dst = binary.AppendUvarint(dst, uint64(n))
	}
	return dst
}

func appendText(dst []byte, text string) []byte {
	return append(appendNumbers(dst, int64(len(text))), text...)
}

func appendAddress(dst []byte, address netip.Addr) []byte {
	data := address.AsSlice()
	return append(appendNumbers(dst, int64(len(data))), data...)
}

func (c *cursor) address() netip.Addr {
	address, _ := netip.AddrFromSlice(c.bytes())
	return address
}
