package ui

import (
	"fmt"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/detail"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// delayWidth is the room for a delay, or for the words "no answer".
const delayWidth = 10

// flowView is a ladder of the messages of one session, or of one LSP.
type flowView struct {
	app    *App
	list   pane
	table  paint.Table
	scope  history.Subject
	listed *history.Selection // nil after a change of scope or sieve
}

func newFlowView(a *App) *flowView {
	v := &flowView{app: a}
	v.list.choose = func(row int) { a.choose(v.listed.At(row)) }
	v.table.Columns = []paint.Column{{}, {Title: "Frame", Right: true}, {Title: "Time", Right: true, From: 60}}
	return v
}

func (v *flowView) title() string  { return "Flow" }
func (v *flowView) panes() []*pane { return []*pane{&v.list} }
func (v *flowView) open()          { v.app.showMessage(v.app.selected, dissect.Span{}) }

// tabular is nil, as a ladder has only the order of time.
func (v *flowView) tabular() *grid { return nil }

func (v *flowView) tasks() []history.Task {
	if v.listed == nil {
		return nil
	}
	return []history.Task{v.listed}
}

func (v *flowView) isOneLSP() bool { return v.scope.LSP != analyze.LSPRef{} }

func (v *flowView) subject() history.Subject {
	if v.isOneLSP() || v.list.rows == 0 {
		return v.scope
	}
	return v.app.selectedSubject()
}

// enter shows one LSP when the user comes from the list of them, and else the session.
func (v *flowView) enter(subject history.Subject) {
	if a := v.app; a.view != a.lsps || a.lsps.list.rows == 0 {
		subject.LSP = analyze.LSPRef{}
	}
	if subject != v.scope {
		v.scope, v.listed = subject, nil
	}
}

func (v *flowView) scopeHint() string {
	if v.isOneLSP() {
		return "whole session"
	}
	return hintIf(v.subject().LSP != analyze.LSPRef{}, "only this LSP")
}

func (v *flowView) toggleScope() {
	switch subject := v.subject(); {
	case v.isOneLSP():
		v.scope.LSP, v.listed = analyze.LSPRef{}, nil
	case subject.LSP == analyze.LSPRef{} || subject.Session != v.scope.Session:
		v.app.tell("This message is not about an LSP.")
	default:
		v.scope, v.listed = subject, nil
	}
}

func (v *flowView) locate() {
	a := v.app
	if v.scope.Session == nil {
		if v.scope.Session = a.selectedSubject().Session; v.scope.Session == nil {
			return
		}
	}
	if v.listed == nil {
		about, passes := a.history.About(v.scope), a.sieveTest(a.sieve)
		v.listed = a.history.Select(func(id analyze.MessageID) bool { return about(id) && (passes == nil || passes(id)) })
	}
	a.placeIn(&v.list, v.listed)
}

func (v *flowView) rowTests(needle string) []rowTest {
	return v.app.messageTests(needle, func(row int) analyze.MessageID { return v.listed.At(row) })
}

func (v *flowView) draw(area paint.Area) {
	v.table.Columns[1].Title = v.app.placeHeading()
	a := v.app
	if v.list.rows == 0 {
		a.drawNoMessages(area, v.listed)
		return
	}
	// The height of the notes is fixed, so that the ladder holds still.
	area, notes := area.SplitBottom(min(area.Height/4, 5))
	top, body := area.SplitTop(1)

	var ids []analyze.MessageID
	var rows [][]paint.Line
	for row, end := v.list.window(body); row < end; row++ {
		message := a.reader.ReadLinks(v.listed.At(row))
		ids = append(ids, message.ID)
		rows = append(rows, []paint.Line{
			detail.Mark(detail.Worst(message.Findings)), plain(words.Frame(message.Event.Frame, a.files())), a.timeOf(message.Event.Time, area.Width),
		})
	}
	heading, lines := v.table.Layout(rows, area.Width)
	lanes := min(max(area.Width/26, 1), 6)
	span := area.Width - 1 - heading.Width() - (lanes + 1) - delayWidth
	joins := detail.Joins(ids, v.exchanges(ids), lanes)
	for i, id := range ids {
		message := a.reader.Read(id)
		kind, text := a.describe(message, span)
		arrow := detail.Arrow(message.Sender(), kind, text, span)
		lines[i] = lines[i].Join(arrow).Join(joins[i]).Join(v.delayOf(message))
	}
	top.Put(0, plain(" ").Join(heading).Join(v.poles(span)).Join(paint.Text(paint.Faint|paint.Bold, paint.Spaces(lanes+2)+"Delay")))
	v.list.show(lines, true, a.needle)
	v.drawNotes(notes)
}

// poles names the two sides of the ladder.
func (v *flowView) poles(span int) paint.Line {
	session := v.scope.Session
	info := session.Info()
	pcc := paint.Text(paint.PCC|paint.Bold, v.app.peer(session, info.PCC.Side)).Cut(span/2 - 1)
	return pcc.Join(paint.Text(paint.PCE|paint.Bold, v.app.peer(session, info.PCE.Side)).FitRight(span - pcc.Width()))
}

// exchanges returns each request and answer of which one is on screen.
func (v *flowView) exchanges(ids []analyze.MessageID) []detail.Exchange {
	a := v.app
	var exchanges []detail.Exchange
	for _, id := range ids {
		if answer := a.history.Brief(id).Answer; answer != 0 {
			exchanges = append(exchanges, detail.Exchange{Request: id, Answer: answer})
		}
		for _, answer := range a.reader.ReadLinks(id).Answers {
			exchanges = append(exchanges, detail.Exchange{Request: answer.To.Message, Answer: id})
		}
	}
	return exchanges
}

func (v *flowView) delayOf(message *analyze.Judged) paint.Line {
	switch {
	case len(message.Answers) > 0 && present.HasTime(message.Event.Time):
		return paint.Text(paint.Accent, " "+words.Delay(message.Answers[0].Delay))
	case v.lacksAnswer(message):
		return faint(" no answer")
	default:
		return nil
	}
}

func (v *flowView) lacksAnswer(message *analyze.Judged) bool {
	m := message.Message
	return len(m.Updates)+len(m.Initiations)+len(m.Requests) > 0 && v.app.history.Brief(message.ID).Answer == 0
}

// drawNotes says what the ladder is of, and more about the selected message.
func (v *flowView) drawNotes(area paint.Area) {
	a := v.app
	info := v.scope.Session.Info()
	title := bold(fmt.Sprintf("Session %d", info.ID))
	if v.isOneLSP() {
		title = bold(words.LSPName(v.scope.LSP)).Add(paint.Plain, fmt.Sprintf(" in session %d", info.ID))
	}
	title = title.Join(faint(fmt.Sprintf("  message %d of %d", v.list.cursor+1, v.list.rows)))
	if info.Ending != "" {
		title = title.Join(faint("; " + info.Ending))
	}
	area = drawRule(area, title, false)
	if area.Height == 0 {
		return
	}
	message := a.reader.Read(v.listed.At(v.list.cursor))
	text := plain(" ").Join(bold(message.Message.Type.String())).Join(plain(" " + a.summary(message)))
	lines := append([]paint.Line{v.describeExchange(message)}, text.Wrap(area.Width-1, 3)...)
	if lines[0] == nil {
		lines = lines[1:]
	}
	if message.ID == a.selected {
		lines = append(a.remarksOn(message, area.Width, area.Height), lines...)
	}
	area.PutAll(lines)
}

func (v *flowView) describeExchange(message *analyze.Judged) paint.Line {
	a := v.app
	switch answer := a.history.Brief(message.ID).Answer; {
	case len(message.Answers) > 0:
		first := message.Answers[0]
		return plain(fmt.Sprintf(" Answers the %s in %s%s.", first.Type, words.Place(first.To.Frame, a.files()), after(message, first.Delay)))
	case answer != 0:
		by := a.history.Brief(answer)
		return plain(fmt.Sprintf(" Answered by the %s in %s%s.", by.Type, words.Place(by.Frame, a.files()), after(message, by.Time.Sub(message.Event.Time))))
	case v.lacksAnswer(message):
		return plain(" The capture has no answer to this.")
	default:
		return nil
	}
}

// after returns ", after 2 ms", or nothing where the input has no times.
func after(message *analyze.Judged, delay time.Duration) string {
	if !present.HasTime(message.Event.Time) {
		return ""
	}
	return ", after " + words.Delay(delay)
}
