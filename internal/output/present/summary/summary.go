// Package summary says in one line what a message says. It does not allocate once its buffer has grown.
package summary

import (
	"bytes"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// How much of a list fits a line.
const (
	maxEntries = 3
	maxHops    = 5
	maxLabels  = 10
)

// Append appends what a message says, in one line of plain text that does
// not repeat its type. It appends nothing for a Keepalive. Names and policies that
// the message leaves out are taken from lsps, which may be nil.
func Append(dst []byte, m *dissect.Message, lsps []analyze.LSPRef) []byte {
	s := summary{text: dst, start: len(dst), lsps: lsps, multipath: m.Has(dissect.ClassPathAttrib)}
	if len(m.Faults) > 0 {
		s.text = s.add("[malformed] ")
		s.start = len(s.text)
	}
	switch m.Type {
	case dissect.MessageOpen:
		s.open(dissect.FindObject[*dissect.Open](m.Objects))
	case dissect.MessageClose:
		if closing := dissect.FindObject[*dissect.Close](m.Objects); closing != nil {
			s.text = s.add(closing.Reason.String())
		}
	case dissect.MessagePCRpt:
		s.list(len(m.Reports), func(i int) { s.report(&m.Reports[i]) })
	case dissect.MessagePCUpd:
		s.list(len(m.Updates), func(i int) { s.update(&m.Updates[i]) })
	case dissect.MessagePCInitiate:
		s.list(len(m.Initiations), func(i int) { s.initiation(&m.Initiations[i]) })
	case dissect.MessagePCReq:
		s.list(len(m.Requests), func(i int) { s.request(&m.Requests[i]) })
	case dissect.MessagePCRep:
		s.list(len(m.Replies), func(i int) { s.reply(&m.Replies[i]) })
	case dissect.MessagePCErr:
		s.list(len(m.Errors), func(i int) { s.refusal(&m.Errors[i], len(m.Errors) == 1) })
	case dissect.MessagePCNtf:
		s.list(len(m.Notifications), func(i int) { s.notification(&m.Notifications[i]) })
	}
	if len(s.text) == s.start {
		s.list(len(m.Objects), func(i int) { s.text = s.add(m.Objects[i].Header().Class.String()) })
	}
	return s.text[:len(dst)+len(bytes.TrimRight(s.text[len(dst):], " "))]
}

// A summary is entries between semicolons, each of phrases between commas.
type summary struct {
	text
	start int // of the current entry
	lsps  []analyze.LSPRef
	// steering is that of the current entry's LSP, or nil, and next the index in lsps after that LSP.
	steering  *analyze.Steering
	next      int
	multipath bool
}

// phrase returns the text, ready for another phrase.
func (s *summary) phrase() text { return s.addIf(len(s.text) > s.start, ", ") }

func (s *summary) sayIf(condition bool, words string) {
	if condition {
		s.text = s.phrase().add(words)
	}
}

func (s *summary) list(entries int, describe func(int)) {
	first := s.start
	for i := range min(entries, maxEntries) {
		s.text = s.addIf(len(s.text) > s.start, "; ")
		s.start, s.steering = len(s.text), nil
		describe(i)
	}
	if entries > maxEntries {
		s.text = s.addIf(len(s.text) > s.start, "; ").add("and ").number(entries - maxEntries).add(" more")
	}
	s.start = first
}

func (s *summary) request(r *dissect.PathRequest) {
	s.requestID(r.RP)
	s.lsp(r.LSP)
	s.endpoints(r.Endpoints)
	s.steer()
	s.bandwidth(r.Attributes.Bandwidth)
	s.groups(r.Associations)
}

func (s *summary) reply(r *dissect.PathReply) {
	s.requestID(r.RP)
	s.sayIf(r.NoPath != nil, "no path")
	switch {
	case len(r.Paths) == 1:
		s.path(&r.Entry, r.Paths[0].ERO, r.NoPath == nil)
	case len(r.Paths) > 1 && (!s.multipath || !s.segmentLists(&r.Entry)):
		s.text = s.phrase().count(len(r.Paths), "path")
	}
}

func (s *summary) refusal(e *dissect.ErrorEntry, alone bool) {
	for _, each := range e.Errors[:min(len(e.Errors), maxEntries)] {
		s.text = s.phrase().number(int(each.Code.Type)).add("/").number(int(each.Code.Value)).add(" (").add(each.Code.Name()).add(")")
	}
	s.sayIf(len(e.Errors) > maxEntries, "...")
	if s.lsp(e.LSP); e.LSP == nil && alone && len(s.lsps) == 1 && s.lsps[0].Name != "" {
		s.text, s.steering = s.phrase().quoted([]byte(s.lsps[0].Name)), s.lsps[0].Steering
	}
	s.steer()
	for _, srp := range e.SRPs[:min(len(e.SRPs), maxEntries)] {
		s.srpID(srp)
	}
	s.requestIDs(e.RPs)
	if e.Open != nil {
		s.text = s.phrase().add("proposes ")
		s.start = len(s.text)
		s.open(e.Open)
	}
}

func (s *summary) notification(n *dissect.NotificationEntry) {
	for _, each := range n.Notifications[:min(len(n.Notifications), maxEntries)] {
		s.text = s.phrase().number(int(each.Type)).add("/").number(int(each.Value)).add(" (").add(each.Name()).add(")")
	}
	s.requestIDs(n.RPs)
}

func (s *summary) requestIDs(rps []*dissect.RP) {
	for _, rp := range rps[:min(len(rps), maxEntries)] {
		s.requestID(rp)
	}
	s.sayIf(len(rps) > maxEntries, "...")
}

func (s *summary) requestID(rp *dissect.RP) {
	if rp != nil {
		s.text = s.phrase().add("request ").unsigned(rp.RequestID)
	}
}
