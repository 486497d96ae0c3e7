package dump

import (
	"cmp"
	"encoding/hex"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/summary"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Widths of the columns of a message's line.
const (
	frameWidth = 5
	typeWidth  = len("PCInitiate")
)

// ANSI escape sequences.
const (
	bold   = "\x1b[1m"
	faint  = "\x1b[2m"
	red    = "\x1b[1;31m"
	yellow = "\x1b[1;33m"
	plain  = "\x1b[0m"
)

func (s *scribe) ink(t text, escape string) text { return t.addIf(s.Style.Colour, escape) }

// margin is the indentation of all that belongs to a message's line.
func (s *scribe) margin() int {
	if s.Bare {
		return 2
	}
	return frameWidth + 2
}

func (s *scribe) textMessage(j *analyze.Judged) {
	t, m := s.buf, j.Message
	name, colour := m.Type.String(), bold
	if m.Type == dissect.MessagePCErr || len(m.Faults) > 0 {
		colour = red
	}
	if s.Bare {
		t = s.ink(s.ink(t.addIf(s.printed > 0, "\n"), colour).add(name), plain).add(" (").byteCount(len(m.Raw)).add(")  ")
	} else {
		s.follow(j)
		t = s.direction(s.lineStart(j.Event, j.Session), j).add("  ")
		t = s.ink(s.ink(t, colour).add(name), plain).spaces(typeWidth - len(name)).add("  ")
	}
	t = s.summary(t, j)
	for t[len(t)-1] == ' ' {
		t = t[:len(t)-1]
	}
	if len(j.Answers) > 0 {
		answer := &j.Answers[0]
		t = s.ink(t, faint).add("  [answers ").add(answer.To.Frame.Noun()).add(" ").number(answer.To.Frame.Number)
		if present.HasTime(j.Event.Time) {
			t = t.add(" after ").delay(answer.Delay)
		}
		t = s.ink(t.addIf(len(j.Answers) > 1, ", and more").add("]"), plain)
	}
	if s.buf = t.add("\n"); s.Tree {
		s.buf = s.textTree(s.buf, j.Fields)
	}
	if s.Hex {
		s.textHex(m.Raw)
	}
	for _, f := range j.Findings {
		s.textFinding(f, s.margin())
	}
}

func (s *scribe) summary(t text, j *analyze.Judged) text {
	if s.Style.Names == nil {
		return summary.Append(t, j.Message, j.LSPs)
	}
	s.unnamed = summary.Append(s.unnamed[:0], j.Message, j.LSPs)
	return s.Style.Names.AppendIn(t, s.unnamed)
}

// lineStart gives an event's frame, time and session.
func (s *scribe) lineStart(e *reassembly.Event, session *analyze.Session) text {
	t, when := s.buf, e.Time.UTC()
	s.date(e.Frame.File, when)
	var digits [20]byte
	frame := strconv.AppendInt(digits[:0], int64(e.Frame.Number), 10)
	t = append(t.spaces(frameWidth-len(frame)), frame...)
	if present.HasTime(when) {
		t = t.add("  ").clock(when)
	}
	return t.add("  #").number(session.ID()).add("  ")
}

// clock adds the time of day in microseconds, several times faster than AppendFormat.
func (t text) clock(when time.Time) text {
	hour, minute, second := when.Clock()
	micro := when.Nanosecond() / 1000
	return t.pair(hour).add(":").pair(minute).add(":").pair(second).add(".").pair(micro / 10000).pair(micro / 100 % 100).pair(micro % 100)
}

func (t text) delay(d time.Duration) text {
	if d < time.Second {
		return text(strconv.AppendFloat(t, float64(d.Microseconds())/1000, 'f', -1, 64)).add(" ms")
	}
	return text(strconv.AppendFloat(t, float64(d.Milliseconds())/1000, 'f', -1, 64)).add(" s")
}

func (s *scribe) direction(t text, j *analyze.Judged) text {
	from := j.Event.From
	if j.Sender() != analyze.UnknownRole {
		return s.speaker(s.speaker(t, j.Session, from).add(" > "), j.Session, from.Peer())
	}
	if j.Event.Cause == reassembly.Unattributed {
		return t.add("  ? > ?  ")
	}
	return t.add(s.Style.Names.ShowPort(j.Session.Address(from))).add(" > ").add(s.Style.Names.ShowPort(j.Session.Address(from.Peer())))
}

func (s *scribe) speaker(t text, session *analyze.Session, side reassembly.Side) text {
	role := "PCC "
	if session.Role(side) == analyze.PCE {
		role = "PCE "
	}
	address := session.Address(side).Addr()
	if name := s.Style.Names.Of(address); name != "" {
		return t.add(role).add(name)
	} else if !address.IsValid() {
		return t.add(strings.TrimSpace(role))
	}
	return address.AppendTo(t.add(role))
}

// textHex writes a form that decode reads back.
func (s *scribe) textHex(raw []byte) {
	const perRow = 16
	t := s.buf
	for offset := 0; offset < len(raw); offset += perRow {
		row := raw[offset:min(offset+perRow, len(raw))]
		t = text(hex.AppendEncode(t.spaces(s.margin()), []byte{byte(offset >> 8), byte(offset)})).add(" ")
		for i := range perRow {
			if t = t.add(" "); i < len(row) {
				t = hex.AppendEncode(t, row[i:i+1])
			} else {
				t = t.add("  ")
			}
		}
		t = t.add("   ")
		for _, c := range row {
			if c <= ' ' || c > '~' {
				c = '.'
			}
			t = append(t, c)
		}
		t = t.add("\n")
	}
	s.buf = t
}

func (s *scribe) textFinding(f *analyze.Finding, margin int) {
	style := s.Style
	if style.Width > 2*margin {
		style.Width -= margin
	}
	var lines string
	if s.Bare {
		lines = s.bareFinding(f)
	} else {
		lines = present.FindingText(f, s.files, style)
	}
	for line := range strings.Lines(lines) {
		s.buf = s.buf.spaces(margin).add(line)
	}
}

// bareFinding has an offset where the report has a frame and an address.
func (s *scribe) bareFinding(f *analyze.Finding) string {
	colours := map[analyze.Severity]string{analyze.Error: red, analyze.Warning: yellow}
	t := s.ink(s.ink(nil, cmp.Or(colours[f.Severity], bold)).add(string(f.Severity)), plain).add("  ").add(string(f.Rule.ID))
	if f.Span.Length > 0 {
		t = t.add("  offset ").number(f.Span.Offset)
	}
	t = t.add("\n  ").add(s.Style.Names.In(readable.Escape(withoutFrames(f.Text)))).add("\n  ").add(f.Citation.String()).add("\n")
	if f.Waiver != nil {
		t = t.add("  Waived: ").add(readable.Escape(f.Waiver.Reason)).add("\n")
	}
	return string(t)
}

// withoutFrames drops references to the frame that a bare message does not have.
func withoutFrames(sentence string) string { return strings.ReplaceAll(sentence, " (frame 0)", "") }
