package story

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
)

// A Subject is all that a user's word may mean. The capture decides which it does.
type Subject struct {
	word      string
	addresses []netip.Addr
	color     uint32
	hasColor  bool
	plspID    dissect.PLSPID
	// only, unless it is zero, is the one LSP that is meant.
	only lspKey
}

// ParseSubject reads a name, an address, "color:100" or "plsp-id:7".
func ParseSubject(word string, known *names.Names) Subject {
	s := Subject{word: word, addresses: known.Addresses(word)}
	if address, err := netip.ParseAddr(word); err == nil {
		s.addresses = []netip.Addr{address.Unmap().WithZone("")}
	} else if end, err := netip.ParseAddrPort(word); err == nil {
		s.addresses = []netip.Addr{end.Addr().Unmap()}
	}
	key, value, _ := strings.Cut(strings.ToLower(strings.NewReplacer("=", ":", " ", ":").Replace(word)), ":")
	if number, err := strconv.ParseUint(value, 10, 32); err == nil {
		switch key {
		case "color", "colour":
			s.color, s.hasColor = uint32(number), true
		case "plsp-id":
			s.plspID = dissect.PLSPID(number)
		}
	}
	return s
}

// isName allows for another case, and for the NUL with which some routers end a name.
func (s *Subject) isName(name string) bool {
	return name != "" && strings.EqualFold(strings.TrimRight(name, "\x00"), s.word)
}

func (s *Subject) isAddress(address netip.Addr) bool { return slices.Contains(s.addresses, address) }

func (s *Subject) isLSP(ref analyze.LSPRef) bool {
	if c := candidateOf(ref.Steering); c != nil && s.isName(c.Name) {
		return true
	}
	ownColor := s.hasColor && ref.Steering != nil && ref.Steering.Candidate == nil && ref.Steering.HasColor && ref.Steering.Color == s.color
	isOnly := s.only != lspKey{} && s.only == keyOf(ref.Name, ref.PLSPID)
	return isOnly || s.isName(ref.Name) || ownColor || s.plspID != 0 && ref.PLSPID == s.plspID
}

func (s *Subject) isPolicy(steering *analyze.Steering) bool {
	c := candidateOf(steering)
	return c != nil && (s.isName(c.PolicyName) || s.hasColor && c.Policy.Color == s.color)
}

func candidateOf(steering *analyze.Steering) *analyze.CandidatePath {
	if steering == nil {
		return nil
	}
	return steering.Candidate
}
