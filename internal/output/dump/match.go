package dump

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

func (p *Printer) showsMessage(j *analyze.Judged) bool {
	if p.Match == nil {
		return true
	}
	p.turn.Lock()
	defer p.turn.Unlock()
	matches := p.Match(j)
	p.matched.set(j.ID, matches)
	return matches
}

// showsFinding is true of a late finding if its message was shown, or if the filter chooses it by itself.
func (p *Printer) showsFinding(f *analyze.Finding) bool {
	if p.Match == nil {
		return true
	}
	p.turn.Lock()
	defer p.turn.Unlock()
	return p.matched.has(f.Message) || p.Match(standIn(f))
}

// standIn returns an empty message from the offender that has only the finding.
func standIn(f *analyze.Finding) *analyze.Judged {
	conn := &reassembly.Connection{}
	for side := range reassembly.Side(2) {
		conn.Ends[side] = f.Session.Address(side)
	}
	j := &analyze.Judged{
		ID: f.Message, Session: f.Session, Message: &dissect.Message{}, Findings: []*analyze.Finding{f},
		Event: &reassembly.Event{Kind: reassembly.Message, Conn: conn, From: f.Offender, Frame: f.Frame, Time: f.Time},
	}
	if f.PLSPID != 0 || f.LSPName != "" || f.Steering != nil {
		j.LSPs = []analyze.LSPRef{{PLSPID: f.PLSPID, Name: f.LSPName, Steering: f.Steering}}
	}
	return j
}

// A recentSet remembers a fact about each of the last million messages.
type recentSet struct {
	bits   [1 << 14]uint64
	latest analyze.MessageID
}

func (s *recentSet) set(id analyze.MessageID, member bool) {
	word := &s.bits[int(id/64)%len(s.bits)]
	if *word &^= 1 << (id % 64); member {
		*word |= 1 << (id % 64)
	}
	s.latest = max(s.latest, id)
}

func (s *recentSet) has(id analyze.MessageID) bool {
	return id > 0 && int(s.latest-id) < 64*len(s.bits) && s.bits[int(id/64)%len(s.bits)]&(1<<(id%64)) != 0
}
