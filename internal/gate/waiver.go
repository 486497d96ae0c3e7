package gate

import (
	"fmt"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
)

// A Waiver accepts some findings, for good or until a date.
type Waiver struct {
	analyze.Waiver
	// Expires is the last day on which the waiver holds; zero for never.
	Expires time.Time
}

// String names the waiver by what it covers: `name-changed (peer 192.0.2.1, LSP "a")`.
func (w Waiver) String() string {
	switch {
	case w.Peer.IsValid() && w.LSP != "":
		return fmt.Sprintf("%s (peer %s, LSP %q)", w.Rule, w.Peer, w.LSP)
	case w.Peer.IsValid():
		return fmt.Sprintf("%s (peer %s)", w.Rule, w.Peer)
	case w.LSP != "":
		return fmt.Sprintf("%s (LSP %q)", w.Rule, w.LSP)
	default:
		return string(w.Rule)
	}
}

// ActiveWaivers returns the waivers that have not expired, for analyze.Options.
func (p Policy) ActiveWaivers() []analyze.Waiver {
	var active []analyze.Waiver
	for _, waiver := range p.Waivers {
		if !p.expired(waiver) {
			active = append(active, waiver.Waiver)
		}
	}
	return active
}

func (p Policy) expired(w Waiver) bool {
	return !w.Expires.IsZero() && calendarDay(p.Today).After(calendarDay(w.Expires))
}

// calendarDay drops the clock and the zone, so that dates compare as written.
func calendarDay(t time.Time) time.Time {
	year, month, day := t.Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// idleWaivers returns the waivers that covered none of the findings.
func (p Policy) idleWaivers(findings []*analyze.Finding) (unused, expired []Waiver) {
	used := map[analyze.Waiver]bool{}
	for _, finding := range findings {
		if finding.Waiver != nil {
			used[*finding.Waiver] = true
		}
	}
	for _, waiver := range p.Waivers {
		switch {
		case p.expired(waiver):
			expired = append(expired, waiver)
		case !used[waiver.Waiver]:
			unused = append(unused, waiver)
		}
	}
	return unused, expired
}
