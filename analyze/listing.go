package analyze

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A listingKey names the findings of a session that may stand for one another.
// Waived findings never stand for others, which would hide them from the verdict.
type listingKey struct {
	rule   *Rule
	side   reassembly.Side
	waiver *Waiver
}

type listing struct {
	listed int
	last   *Finding
}

// hasRoomFor reports whether another finding is to be listed. If not, it counts
// the occurrence in the last one that was.
func (s *Session) hasRoomFor(key listingKey) bool {
	known := s.listings[key]
	limit := s.options.MaxListed
	switch {
	case key.rule.repeat == habit:
		limit = 1
	case limit <= 0 || s.options.Streaming:
		return true
	}
	if known.listed < limit {
		return true
	}
	known.last.Count++
	return false
}

func (s *Session) list(key listingKey, finding *Finding) {
	if s.listings == nil {
		s.listings = map[listingKey]listing{}
	}
	s.listings[key] = listing{s.listings[key].listed + 1, finding}
	a := s.lane
	a.unsent = append(a.unsent, finding)
	if !s.options.Streaming {
		a.findings = append(a.findings, finding)
	}
}

func (c *check) severity() Severity {
	if severity, ok := c.options.Severities[c.rule.ID]; ok {
		return severity
	}
	if c.options.Strict && c.rule.Level == Must {
		return Error
	}
	return c.rule.Severity
}

func (c *check) waiver() *Waiver {
	ends := c.session.conn.Ends
	for i := range c.options.Waivers {
		w := &c.options.Waivers[i]
		forPeer := !w.Peer.IsValid() || w.Peer == ends[0].Addr() || w.Peer == ends[1].Addr()
		if w.Rule == c.rule.ID && forPeer && (w.LSP == "" || w.LSP == c.label.name) {
			return w
		}
	}
	return nil
}

// because adds evidence to a finding, if there is one.
func (f *Finding) because(label string, at mark, text string) *Finding {
	if f != nil && at.frame != 0 {
		f.Evidence = append(f.Evidence, Evidence{Place: at.place(dissect.Span{}), Label: label, Text: text})
	}
	return f
}

// adding appends a sentence to a finding, if there is one.
func (f *Finding) adding(sentence string) *Finding {
	if f != nil && sentence != "" {
		f.Text += " " + sentence
	}
	return f
}

// observed sets the codes that were sent, if there is a finding.
func (f *Finding) observed(sent []dissect.ErrorCode) *Finding {
	if f != nil {
		f.Observed = sent
	}
	return f
}
