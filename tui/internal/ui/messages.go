package ui

import (
	"fmt"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/summary"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// From these widths a view shows ever lesser columns.
const wide, wider, widest = 110, 140, 180

// messagesView lists the messages, above the fields and bytes of one.
type messagesView struct {
	// The table has rows only while it is sorted. Otherwise they are App.shown, which needs no list.
	table[analyze.MessageID]
	fields *fieldPanes
	reader *history.Reader // its own, as a sieve reads cells while others read messages
	width  int
}

func newMessagesView(a *App) *messagesView {
	v := &messagesView{fields: newFieldPanes(a.history.NewReader(), a.names), reader: a.history.NewReader()}
	v.app, v.cells, v.source = a, func(id analyze.MessageID) []paint.Line { return v.cellsOf(id, v.width) }, v.admitted
	v.epoch = func() epoch { return epoch{moment: moment{shown: a.shown}, version: a.status.Version} }
	v.list.choose = func(row int) {
		if id := v.at(row); a.history.Has(id) {
			a.choose(id)
		}
	}
	v.Columns = []paint.Column{
		{}, {Title: "Frame", Right: true}, {Title: "Time", Right: true, From: 60}, routerColumn, sessionColumn,
		{Title: "From"}, {Title: "Type"}, {Title: "Summary"},
	}
	return v
}

func (v *messagesView) title() string         { return "Messages" }
func (v *messagesView) panes() []*pane        { return []*pane{&v.list, &v.fields.rows, &v.fields.bytes} }
func (v *messagesView) enter(history.Subject) {}

func (v *messagesView) subject() history.Subject { return v.app.selectedSubject() }

func (v *messagesView) isSorted() bool { return v.order != order{} }

func (v *messagesView) tasks() []history.Task {
	if v.isSorted() {
		return []history.Task{v.app.shown, v}
	}
	return []history.Task{v.app.shown}
}

// admitted gives the messages that pass the sieve.
func (v *messagesView) admitted() source[analyze.MessageID] {
	const some = 64
	shown, next, last := v.app.shown, v.app.history.First(), v.app.history.Last()
	return func() (ids []analyze.MessageID, more bool) {
		for more = next <= last; next <= last; {
			if shown.Admits(next) {
				ids = append(ids, next)
			}
			if next++; next%some == 0 {
				break
			}
		}
		return ids, more
	}
}

func (v *messagesView) at(row int) analyze.MessageID {
	if v.isSorted() {
		return v.rows[row]
	}
	return v.app.shown.At(row)
}

func (v *messagesView) locate() {
	a := v.app
	if a.following {
		v.order = order{}
	}
	if !v.isSorted() {
		v.rows, v.job, v.listed, v.busy, v.rewind = nil, nil, request{}, false, false
		a.placeIn(&v.list, a.shown)
	} else {
		v.want(nil, func(id analyze.MessageID) bool { return id == a.selected })
		if v.table.locate(); v.list.rows > 0 && !a.shown.Admits(a.selected) {
			v.list.moveTo(v.list.cursor)
		}
	}
	v.fields.load(a.selected)
}

func (v *messagesView) rowTests(needle string) []rowTest { return v.app.messageTests(needle, v.at) }

func (v *messagesView) open() {
	if a := v.app; a.focus == 0 {
		a.focus, a.following = 1, false
	} else {
		v.fields.toggle()
	}
}

func (v *messagesView) draw(area paint.Area) {
	v.Columns[1].Title = v.app.placeHeading()
	a := v.app
	if v.width = area.Width; v.list.rows == 0 && v.busy {
		a.drawNoRows(area, "messages", "")
		return
	}
	if v.list.rows == 0 || a.selected == 0 {
		a.drawNoMessages(area, a.shown)
		return
	}
	if a.focus > 0 {
		a.following = false // the fields would not hold still
	}
	list, below := a.split(area, listRows(area, &v.list, 42))
	v.showRows(a, list, func(row int) []paint.Line { return v.cells(v.at(row)) })

	message := a.reader.Read(a.selected)
	body := drawRule(below, a.messageTitle(message, area.Width >= wide), a.focus > 0)
	remarks := a.remarksOn(message, area.Width, max(body.Height/3, 2))
	top, body := body.SplitTop(len(remarks))
	top.PutAll(remarks)
	v.fields.draw(body, message.Findings, a.focus, a.needle)
}

func (v *messagesView) cellsOf(id analyze.MessageID, width int) []paint.Line {
	a := v.app
	if !a.history.Has(id) {
		return append(make([]paint.Line, len(v.Columns)-1), faint("gone from the history"))
	}
	message := v.reader.Read(id)
	session, from := message.Session, message.Event.From
	role := session.Role(from)
	direction := words.Role(role) + "→" + words.Role(session.Role(from.Peer()))
	if message.Sender() == analyze.UnknownRole {
		role, direction = analyze.UnknownRole, "?"
	}
	kind, text := a.describe(message, width)
	return []paint.Line{
		detail.Mark(detail.Worst(message.Findings)), plain(words.Frame(message.Event.Frame, a.files())), a.timeOf(message.Event.Time, width),
		a.routerCell(session), a.sessionCell(session), paint.Text(detail.RoleTone(role), direction), kind, text,
	}
}

func (a *App) summary(message *analyze.Judged) string {
	return a.names.In(strings.TrimSpace(string(summary.Append(nil, message.Message, message.LSPs))))
}

// shortSummary is summary for a narrow list: an LSP that has a name goes by that alone.
func (a *App) shortSummary(message *analyze.Judged) string {
	text := a.summary(message)
	if len(message.LSPs) == 0 {
		return text
	}
	return strings.Replace(text, fmt.Sprintf(`" (PLSP-ID %d)`, message.LSPs[0].PLSPID), `"`, 1)
}

// describe returns a message's type and summary, styled by how much they matter.
func (a *App) describe(message *analyze.Judged, width int) (kind, text paint.Line) {
	kind, text = bold(message.Message.Type.String()), plain(a.summary(message))
	if width < wider {
		text = plain(a.shortSummary(message))
	}
	switch severity := detail.Worst(message.Findings); {
	case words.Rank(severity) >= words.Rank(analyze.Warning):
		return kind.Restyle(detail.Tone(severity) | paint.Bold), text.Restyle(detail.Tone(severity))
	case message.Message.Type == dissect.MessageKeepalive:
		return kind.Restyle(paint.Faint), text
	default:
		return kind, text
	}
}

// timeOf returns the time of day where there is room, or where files may be days
// apart; and else the seconds since the first message.
func (a *App) timeOf(t time.Time, width int) paint.Line {
	if !present.HasTime(t) {
		return faint("-")
	}
	if (width >= wide || len(a.files()) > 1) != a.otherTimes {
		return faint(t.Format("15:04:05.000"))
	}
	return faint(fmt.Sprintf("%.3f", t.Sub(a.origin).Seconds()))
}

func (a *App) messageTitle(message *analyze.Judged, full bool) paint.Line {
	event, session := message.Event, message.Session
	peer := func(side analyze.Role, text string) paint.Line { return paint.Text(detail.RoleTone(side), text) }
	title := bold(present.Heading(event.Frame) + " " + words.Frame(event.Frame, a.files()) + "  " + message.Message.Type.String() + "  ")
	if message.Sender() == analyze.UnknownRole {
		title = title.Add(paint.Plain, "sender unknown")
	} else {
		title = title.Join(peer(session.Role(event.From), a.peer(session, event.From))).Add(paint.Plain, " → ").
			Join(peer(session.Role(event.From.Peer()), a.peer(session, event.From.Peer())))
	}
	if full {
		title = title.Join(faint(fmt.Sprintf("  session %d, %s, %s", session.ID(), words.Count(len(event.Data), "byte"), words.Timestamp(event.Time))))
	}
	return title
}

// remarksOn returns, in at most so many rows, why the user was brought to a
// message and what was found in it.
func (a *App) remarksOn(message *analyze.Judged, width, rows int) []paint.Line {
	var paragraphs []paint.Line
	t := a.currentTour()
	switch {
	case t.at > 0:
		stop := t.stops[t.at]
		origin := words.Place(t.stops[0].Frame, a.files())
		if t.finding != nil {
			origin = string(t.finding.Rule.ID) + " in " + origin
		}
		paragraphs = append(paragraphs, paint.Text(paint.Accent|paint.Bold, "→ "+stop.Label).
			Join(faint(fmt.Sprintf(" (%d of %d related to %s) ", t.at, len(t.stops)-1, origin))).Join(a.named(stop.Text)))
	case t.finding != nil:
		paragraphs = append(paragraphs, detail.Headline(t.finding, a.names))
	}
	for _, f := range message.Findings {
		if (!isSame(f, t.finding) || t.at > 0) && len(paragraphs) <= rows {
			paragraphs = append(paragraphs, detail.Headline(f, a.names))
		}
	}
	var lines []paint.Line
	for i, paragraph := range paragraphs {
		wrapped := plain(" ").Join(paragraph).Wrap(width-1, 3)
		if room := rows - len(lines); len(wrapped) > room {
			if i == 0 || room > 0 {
				lines = append(lines, wrapped[:room]...)
			}
			const more = "… (2 for more)"
			lines[rows-1] = lines[rows-1].Clip(width-len(more)).Add(paint.Faint, more)
			break
		}
		lines = append(lines, wrapped...)
	}
	return lines
}

// selectedSubject returns the session and the first LSP of the selected message.
func (a *App) selectedSubject() history.Subject {
	if a.selected == 0 {
		return history.Subject{}
	}
	message := a.reader.ReadLinks(a.selected)
	subject := history.Subject{Session: message.Session}
	if len(message.LSPs) > 0 {
		subject.LSP = analyze.LSPRef{PLSPID: message.LSPs[0].PLSPID, Name: message.LSPs[0].Name}
	}
	return subject
}
