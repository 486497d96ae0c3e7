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

func (p *Printer) ink(t text, escape string) text { return t.addIf(p.Style.Colour, escape) }

// margin is the indentation of all that belongs to a message's line.
func (p *Printer) margin() int {
	if p.Bare {
		return 2
	}
	return frameWidth + 2
}

func (p *Printer) textMessage(j *analyze.Judged) {
	t, m := p.buf, j.Message
	name, colour := m.Type.String(), bold
	if m.Type == dissect.MessagePCErr || len(m.Faults) > 0 {
		colour = red
	}
	if p.Bare {
		t = p.ink(p.ink(t.addIf(p.printed > 0, "\n"), colour).add(name), plain).add(" (").count(len(m.Raw), "byte").add(")  ")
	} else {
		p.follow(j)
		t = p.direction(p.lineStart(j.Event, j.Session), j).add("  ")
		t = p.ink(p.ink(t, colour).add(name), plain).spaces(typeWidth - len(name)).add("  ")
	}
	t = p.summary(t, j)
	for t[len(t)-1] == ' ' {
		t = t[:len(t)-1]
	}
	if len(j.Answers) > 0 {
		answer := &j.Answers[0]
		t = p.ink(t, faint).add("  [answers ").add(answer.To.Frame.Noun()).add(" ").number(answer.To.Frame.Number)
		if present.HasTime(j.Event.Time) {
			t = t.add(" after ").delay(answer.Delay)
		}
		t = p.ink(t.addIf(len(j.Answers) > 1, ", and more").add("]"), plain)
	}
	p.buf = t.add("\n")
	if p.Tree {
		p.leaveBlank(m.Raw)
	}
	if p.Hex {
		p.textHex(m.Raw)
	}
	for _, f := range j.Findings {
		p.textFinding(f, p.margin())
	}
}

func (p *Printer) summary(t text, j *analyze.Judged) text {
	if p.Style.Names == nil {
		return summary.Append(t, j.Message, j.LSPs)
	}
	p.unnamed = summary.Append(p.unnamed[:0], j.Message, j.LSPs)
	return p.Style.Names.AppendIn(t, p.unnamed)
}

// A moment is what the lines so far have said about where they come from.
type moment struct {
	set       bool
	file, day int
}

// lineStart gives an event's frame, time and session. A line of its own marks
// each of several files, and each new day.
func (p *Printer) lineStart(e *reassembly.Event, session *analyze.Session) text {
	const secondsPerDay = 24 * 60 * 60
	t, when := p.buf, e.Time.UTC()
	now := moment{true, e.Frame.File, int(when.Unix() / secondsPerDay)}
	if now != p.latest && (p.latest.set || len(p.files) > 1) {
		if t = t.add("-- "); when.Year() > 1970 {
			t = text(when.AppendFormat(t, time.DateOnly))
		} else if present.HasTime(when) && p.latest.set && now.file == p.latest.file {
			t = t.add("another day")
		} else {
			t = t.add("no date")
		}
		if len(p.files) > 1 {
			t = t.add(", ").add(readable.Escape(p.files[now.file]))
		}
		t = t.add("\n")
	}
	p.latest = now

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

func (t text) pair(n int) text { return append(t, byte('0'+n/10), byte('0'+n%10)) }

func (t text) delay(d time.Duration) text {
	if d < time.Second {
		return text(strconv.AppendFloat(t, float64(d.Microseconds())/1000, 'f', -1, 64)).add(" ms")
	}
	return text(strconv.AppendFloat(t, float64(d.Milliseconds())/1000, 'f', -1, 64)).add(" s")
}

func (p *Printer) direction(t text, j *analyze.Judged) text {
	from := j.Event.From
	if j.Sender() != analyze.UnknownRole {
		return p.speaker(p.speaker(t, j.Session, from).add(" > "), j.Session, from.Peer())
	}
	if j.Event.Cause == reassembly.Unattributed {
		return t.add("  ? > ?  ")
	}
	return t.add(p.Style.Names.ShowPort(j.Session.Address(from))).add(" > ").add(p.Style.Names.ShowPort(j.Session.Address(from.Peer())))
}

func (p *Printer) speaker(t text, session *analyze.Session, side reassembly.Side) text {
	role := "PCC "
	if session.Role(side) == analyze.PCE {
		role = "PCE "
	}
	address := session.Address(side).Addr()
	if name := p.Style.Names.Of(address); name != "" {
		return t.add(role).add(name)
	} else if !address.IsValid() {
		return t.add(strings.TrimSpace(role))
	}
	return address.AppendTo(t.add(role))
}

// textTree runs on the writer's goroutine, so it reads only the Options.
func (p *Printer) textTree(t text, fields []dissect.Field) text {
	for i := 0; i < len(fields); i++ {
		f := &fields[i]
		if f.Kind != dissect.HeaderField || f.Problem != "" {
			t = p.treeLine(t, f, f.Depth)
			continue
		}
		// The line above a sound header has its type and length. Its bits remain.
		for ; i+1 < len(fields) && fields[i+1].Depth > f.Depth; i++ {
			if inner := &fields[i+1]; inner.Kind == dissect.FlagField || inner.Unit == dissect.Hexadecimal || inner.Dialect != "" {
				t = p.treeLine(t, inner, f.Depth)
			}
		}
	}
	return t
}

func (p *Printer) treeLine(t text, f *dissect.Field, depth int) text {
	t = t.spaces(p.margin() + 2*depth)
	colour := ""
	switch {
	case !p.Style.Colour:
	case f.Problem != "":
		colour = red
	case f.Kind == dissect.ObjectField:
		colour = bold
	case f.Kind == dissect.FlagField && f.Number == 0:
		colour = faint
	}
	return text(AppendFieldLine(t.add(colour), f)).addIf(colour != "", plain).add("\n")
}

// textHex writes a form that decode reads back.
func (p *Printer) textHex(raw []byte) {
	const perRow = 16
	t := p.buf
	for offset := 0; offset < len(raw); offset += perRow {
		row := raw[offset:min(offset+perRow, len(raw))]
		t = text(hex.AppendEncode(t.spaces(p.margin()), []byte{byte(offset >> 8), byte(offset)})).add(" ")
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
	p.buf = t
}

func (p *Printer) textFinding(f *analyze.Finding, margin int) {
	style := p.Style
	if style.Width > 2*margin {
		style.Width -= margin
	}
	var lines string
	if p.Bare {
		lines = p.bareFinding(f)
	} else {
		lines = present.FindingText(f, p.files, style)
	}
	for line := range strings.Lines(lines) {
		p.buf = p.buf.spaces(margin).add(line)
	}
}

// bareFinding has an offset where the report has a frame and an address.
func (p *Printer) bareFinding(f *analyze.Finding) string {
	colours := map[analyze.Severity]string{analyze.Error: red, analyze.Warning: yellow}
	t := p.ink(p.ink(nil, cmp.Or(colours[f.Severity], bold)).add(string(f.Severity)), plain).add("  ").add(string(f.Rule.ID))
	if f.Span.Length > 0 {
		t = t.add("  offset ").number(f.Span.Offset)
	}
	t = t.add("\n  ").add(p.Style.Names.In(readable.Escape(withoutFrames(f.Text)))).add("\n  ").add(f.Citation.String()).add("\n")
	if f.Waiver != nil {
		t = t.add("  Waived: ").add(readable.Escape(f.Waiver.Reason)).add("\n")
	}
	return string(t)
}

// withoutFrames drops references to the frame that a bare message does not have.
func withoutFrames(sentence string) string { return strings.ReplaceAll(sentence, " (frame 0)", "") }
