package history

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
)

// stride is how many messages are tested between looks at the clock.
const stride = 32

// A Selection is the list of the messages that pass a test. It grows with the
// capture.
type Selection struct {
	history *History
	test    func(analyze.MessageID) bool
	ids     []analyze.MessageID
	next    analyze.MessageID // the first that is untested
	amended int               // how many amendments are dealt with
}

// Select starts a Selection. A nil test selects everything, at once.
func (h *History) Select(test func(analyze.MessageID) bool) *Selection {
	return &Selection{history: h, test: test, amended: h.amendedGone + len(h.amended)}
}

// Advance tests more messages.
func (s *Selection) Advance(deadline time.Time) bool {
	h := s.history
	if s.test == nil {
		return true
	}
	for _, id := range h.amended[max(s.amended-h.amendedGone, 0):] {
		s.retest(id)
	}
	s.amended = h.amendedGone + len(h.amended)
	for s.next = max(s.next, h.First()); s.next <= h.Last(); {
		if s.test(s.next) {
			s.ids = append(s.ids, s.next)
		}
		if s.next++; s.next%stride == 0 && time.Now().After(deadline) {
			break
		}
	}
	return s.Done()
}

func (s *Selection) retest(id analyze.MessageID) {
	if id >= s.next || !s.history.Has(id) {
		return
	}
	switch at, listed := slices.BinarySearch(s.ids, id); {
	case s.test(id) == listed:
	case listed:
		s.ids = slices.Delete(s.ids, at, at+1)
	default:
		s.ids = slices.Insert(s.ids, at, id)
	}
}

// Done reports whether every message so far has been tested.
func (s *Selection) Done() bool { return s.Reached(s.history.Last()) }

// Reached reports whether the list is complete up to a message.
func (s *Selection) Reached(id analyze.MessageID) bool {
	return s.test == nil || max(s.next, s.history.First()) > id
}

// Percent says how much of the capture has been tested.
func (s *Selection) Percent() int {
	h := s.history
	if s.Done() {
		return 100
	}
	return int(100 * max(s.next-h.First(), 0) / (h.Last() - h.First() + 1))
}

// Admits reports whether a message is kept and passes the test, listed yet or not.
func (s *Selection) Admits(id analyze.MessageID) bool {
	return s.history.Has(id) && (s.test == nil || s.test(id))
}

// Len returns how many messages are listed.
func (s *Selection) Len() int {
	if s.test == nil {
		return int(s.history.Last()-s.history.First()) + 1
	}
	return len(s.kept())
}

// At returns the message at an index below Len.
func (s *Selection) At(index int) analyze.MessageID {
	if s.test == nil {
		return s.history.First() + analyze.MessageID(index)
	}
	return s.kept()[index]
}

// Index returns the place of a message in the list, or where it would be.
func (s *Selection) Index(id analyze.MessageID) (index int, listed bool) {
	if s.test == nil {
		return min(max(int(id-s.history.First()), 0), s.Len()), s.history.Has(id)
	}
	return slices.BinarySearch(s.kept(), id)
}

func (s *Selection) kept() []analyze.MessageID {
	if first := s.history.First(); len(s.ids) > 0 && s.ids[0] < first {
		gone, _ := slices.BinarySearch(s.ids, first)
		s.ids = s.ids[gone:]
	}
	return s.ids
}
