package report

import (
	"bytes"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Limits on the exchange that is shown around a finding.
const (
	maxExcerptPlaces = 6
	messagesBefore   = 2
	messagesAfter    = 2
)

// A turn is the nth message of a session, from 1.
type turn struct{ session, nth int }

// excerpts holds the recorded messages around some findings.
type excerpts struct {
	// turns has, for a place that is no message, the turn of the message before it.
	turns    map[sessionPlace]turn
	messages map[turn]*recordedMessage
}

// A sessionPlace is a place without its span, as a map key.
type sessionPlace struct {
	message analyze.MessageID
	// session and frame are set only for a place that is no message.
	session int
	frame   reassembly.Frame
}

func keyOf(f *analyze.Finding, place analyze.Place) sessionPlace {
	if place.Message != 0 {
		return sessionPlace{message: place.Message}
	}
	return sessionPlace{session: f.Session.ID(), frame: place.Frame}
}

func excerptPlaces(f *analyze.Finding) []analyze.Place {
	places := placesOf(f)
	return places[:min(len(places), maxExcerptPlaces)]
}

// readExcerpts reads the recording twice: to find the places, and to load what is around them.
func readExcerpts(recording *Recording, findings []*analyze.Finding) (*excerpts, error) {
	e := &excerpts{turns: map[sessionPlace]turn{}, messages: map[turn]*recordedMessage{}}
	if len(findings) == 0 {
		return e, nil
	}
	if err := e.locate(recording, findings); err != nil {
		return nil, err
	}
	for _, f := range findings {
		for _, t := range e.around(f) {
			e.messages[t] = nil
		}
		for _, place := range excerptPlaces(f) { // Evidence may be in another session.
			e.messages[e.turns[keyOf(f, place)]] = nil
		}
	}
	counts := map[int]int{}
	return e, recording.eachMessage(func(m *recordedMessage) {
		counts[m.session]++
		t := turn{m.session, counts[m.session]}
		if _, wanted := e.messages[t]; wanted {
			kept := *m
			kept.lspName, kept.steering, kept.data = bytes.Clone(m.lspName), bytes.Clone(m.steering), bytes.Clone(m.data)
			e.messages[t] = &kept
		}
	})
}

func (e *excerpts) locate(recording *Recording, findings []*analyze.Finding) error {
	packets := map[int][]sessionPlace{} // the places that are no messages, by session
	for _, f := range findings {
		for _, place := range excerptPlaces(f) {
			key := keyOf(f, place)
			if _, seen := e.turns[key]; !seen && place.Message == 0 {
				packets[key.session] = append(packets[key.session], key)
			}
			e.turns[key] = turn{session: f.Session.ID()}
		}
	}
	for _, places := range packets {
		slices.SortFunc(places, func(a, b sessionPlace) int { return compareFrames(a.frame, b.frame) })
	}
	counts := map[int]int{}
	err := recording.eachMessage(func(m *recordedMessage) {
		for waiting := packets[m.session]; len(waiting) > 0 && compareFrames(waiting[0].frame, m.Frame) < 0; waiting = waiting[1:] {
			e.turns[waiting[0]], packets[m.session] = turn{m.session, counts[m.session]}, waiting[1:]
		}
		counts[m.session]++
		if _, wanted := e.turns[sessionPlace{message: m.Message}]; wanted {
			e.turns[sessionPlace{message: m.Message}] = turn{m.session, counts[m.session]}
		}
	})
	for session, waiting := range packets {
		for _, key := range waiting {
			e.turns[key] = turn{session, counts[session]}
		}
	}
	return err
}

// around returns, in order, the turns of the finding's session that it cites,
// and those next to its own. Some may be past either end of the session.
func (e *excerpts) around(f *analyze.Finding) []turn {
	own := e.turns[keyOf(f, f.Place)]
	var turns []turn
	for nth := own.nth - messagesBefore; nth <= own.nth+messagesAfter; nth++ {
		turns = append(turns, turn{own.session, nth})
	}
	for _, place := range excerptPlaces(f) {
		if t := e.turns[keyOf(f, place)]; t.session == own.session {
			turns = append(turns, t)
		}
	}
	slices.SortFunc(turns, func(a, b turn) int { return a.nth - b.nth })
	return slices.Compact(turns)
}

// message returns the message at one of the finding's places, or nil.
func (e *excerpts) message(f *analyze.Finding, place analyze.Place) *recordedMessage {
	if place.Message == 0 {
		return nil
	}
	return e.messages[e.turns[keyOf(f, place)]]
}
