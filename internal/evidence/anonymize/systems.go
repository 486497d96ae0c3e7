package anonymize

import "errors"

// systems replaces the numbers of autonomous systems by private ones (RFC 6996) that fit 16 bits.
type systems struct {
	originals    map[uint64]bool
	replacements map[uint64]uint64
	last         uint64
	settled      bool
	err          error
}

const firstPrivateAS, lastPrivateAS = 64512, 65534

func (s *systems) replace(original uint64) uint64 {
	if !s.settled {
		s.originals[original] = true
	} else if original != 0 && s.replacements[original] == 0 {
		for s.last = max(s.last+1, firstPrivateAS); s.originals[s.last]; {
			s.last++
		}
		if s.replacements[original] = s.last; s.last > lastPrivateAS {
			s.err = errors.New("the capture has more AS numbers than there are private ones to put in their place; choose a part of it with --host")
		}
	}
	return s.replacements[original]
}
