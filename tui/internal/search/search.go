// Package search looks for a text in what the UI shows of messages.
package search

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/internal/output/present/summary"
	"github.com/pcepdump/pcepdump/reassembly"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// headerSize is that of the common header (RFC 5440 §6.1).
const headerSize = 4

// A Searcher looks for one text, on one goroutine.
type Searcher struct {
	needle     []byte
	names      *names.Names
	reader     *history.Reader
	decoder    dissect.Decoder
	routers    map[pcc]string
	cleared    clearedPieces
	lastFields clearedFields
	// These are memory that each message reuses.
	text, excerpt []byte
	unseen        [][]byte
}

type pcc struct {
	session *analyze.Session
	side    reassembly.Side
}

// New takes a needle that is folded, and has no line end.
func New(h *history.History, names *names.Names, needle string) *Searcher {
	return &Searcher{
		needle: []byte(needle), names: names, reader: h.NewReader(), decoder: dissect.Decoder{DeferHops: true},
		routers: map[pcc]string{}, cleared: clearedPieces{seed: maphash.MakeSeed()},
	}
}

// Contains looks in the row, the findings and the fields of a message that is kept.
func (s *Searcher) Contains(id analyze.MessageID) bool {
	message := s.reader.ReadLinks(id)
	message.Message = s.decoder.Decode(message.Event.Data)
	return s.isIn(s.appendRow(s.text[:0], message)) || s.isInFields(message.Event.Data, message.Message)
}

func (s *Searcher) isIn(text []byte) bool {
	s.text = text
	return bytes.Contains(paint.FoldBytes(text), s.needle)
}

func (s *Searcher) appendRow(text []byte, message *analyze.Judged) []byte {
	text = append(append(text, message.Message.Type.String()...), ' ')
	start := len(text)
	if text = summary.Append(text, message.Message, message.LSPs); s.names != nil {
		text = s.names.AppendIn(append(text, '\n'), bytes.TrimSpace(text[start:]))
	}
	text = append(append(text, '\n'), s.routerOf(message.Session)...)
	for _, lsp := range message.LSPs {
		text = append(append(text, '\n'), lsp.Name...)
	}
	for _, f := range message.Findings {
		text = append(append(append(append(text, '\n'), f.Rule.ID...), '\n'), f.Text...)
	}
	return text
}

func (s *Searcher) routerOf(session *analyze.Session) string {
	key := pcc{session, words.SideOf(session, analyze.PCC)}
	router, known := s.routers[key]
	if !known {
		router = words.Address(session, key.side, s.names)
		s.routers[key] = router
	}
	return router
}

// isInFields spares itself the objects that it has seen. In a message without faults, the fields
// of the header and of each object follow from their own bytes and the message's type.
func (s *Searcher) isInFields(data []byte, m *dissect.Message) bool {
	if len(m.Faults) > 0 {
		return s.isInLines(s.fieldsOf(data))
	}
	within, header := place(m.Type), data[:headerSize]
	s.unseen, s.excerpt = s.unseen[:0], append(s.excerpt[:0], header...)
	headerIsCleared := s.cleared.has(atStart, header)
	for _, object := range m.Objects {
		span := object.Header().Span
		if piece := data[span.Offset:span.End()]; !headerIsCleared || !s.cleared.has(within, piece) {
			s.unseen, s.excerpt = append(s.unseen, piece), append(s.excerpt, piece...)
		}
	}
	if headerIsCleared && len(s.unseen) == 0 {
		return false
	}
	binary.BigEndian.PutUint16(s.excerpt[2:], uint16(len(s.excerpt)))
	fields := s.fieldsOf(s.excerpt)
	if headerIsCleared { // and the excerpt's is not the message's
		for fields = fields[1:]; len(fields) > 0 && fields[0].Depth > 0; {
			fields = fields[1:]
		}
	}
	if s.isInLines(fields) {
		return true
	}
	if !headerIsCleared {
		s.cleared.add(atStart, header)
	}
	for _, piece := range s.unseen {
		s.cleared.add(within, piece)
	}
	return false
}

func (s *Searcher) fieldsOf(message []byte) []dissect.Field {
	_, fields := s.decoder.DecodeFields(message)
	detail.NameAddresses(fields, s.names)
	return fields
}

func (s *Searcher) isInLines(fields []dissect.Field) bool {
	text := s.text[:0]
	for i := range fields {
		if s.lastFields.repeats(i, &fields[i]) {
			continue
		}
		text = dump.AppendFieldLine(append(text, '\n'), &fields[i])
		if fields[i].Kind == dissect.AddressField {
			text = append(append(text, ' '), fields[i].Meaning...)
		}
	}
	found := s.isIn(text)
	if found {
		s.lastFields = s.lastFields[:0]
	}
	return found
}
