package report

import (
	"bufio"
	"bytes"
	"encoding/json"

	"github.com/pcepdump/pcepdump/internal/output/present"
)

// A jsonStream writes a document piece by piece, one member or element a line,
// so that a long list is never held in memory.
type jsonStream struct {
	out     *bufio.Writer
	depth   int
	empty   bool // the innermost list or object has nothing yet
	err     error
	scratch bytes.Buffer
}

// next starts the line of a list element or, given a key, of an object member.
func (s *jsonStream) next(key string) {
	if s.depth == 0 {
		return
	}
	line := s.out.AvailableBuffer()
	if !s.empty {
		line = append(line, ',')
	}
	line = s.appendNewline(line)
	if key != "" {
		line = append(present.AppendJSONText(line, key), ": "...)
	}
	s.write(line)
	s.empty = false
}

func (s *jsonStream) appendNewline(line []byte) []byte {
	line = append(line, '\n')
	for range s.depth {
		line = append(line, "  "...)
	}
	return line
}

func (s *jsonStream) write(data []byte) { _, _ = s.out.Write(data) }

func (s *jsonStream) object(key string, members func()) { s.nest(key, '{', '}', members) }
func (s *jsonStream) list(key string, elements func())  { s.nest(key, '[', ']', elements) }

func (s *jsonStream) nest(key string, opening, closing byte, content func()) {
	s.next(key)
	s.write(append(s.out.AvailableBuffer(), opening))
	s.depth, s.empty = s.depth+1, true
	content()
	s.depth--
	line := s.out.AvailableBuffer()
	if !s.empty {
		line = s.appendNewline(line)
	}
	line = append(line, closing)
	if s.depth == 0 {
		line = append(line, '\n')
	}
	s.write(line)
	s.empty = false
}

// value writes a member or an element on one line.
func (s *jsonStream) value(key string, value any) {
	s.scratch.Reset()
	encoder := json.NewEncoder(&s.scratch)
	encoder.SetEscapeHTML(false)
	s.err = firstError(s.err, encoder.Encode(value))
	s.next(key)
	s.write(bytes.TrimSuffix(s.scratch.Bytes(), []byte("\n")))
}

// streamList writes a list with one line for each item.
func streamList[From, To any](s *jsonStream, key string, items []From, each func(From) To) {
	s.list(key, func() {
		for _, item := range items {
			s.value("", each(item))
		}
	})
}
