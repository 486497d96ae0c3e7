package simulation

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A note is a situation that a host went through.
type note struct {
	at        time.Time
	host      string
	situation peer.Situation
	lsp       string
}

// A Log tells a run: each message as it passed the point of capture, and what
// the hosts did meanwhile.
type Log []line

type line struct {
	at    time.Time
	frame int // 0 for a note, or a packet that the view misses
	text  string
}

// Log returns the log, with the view's frame numbers.
func (r *Run) Log(view View) (log Log) {
	frames := r.frames(view)
	assembler := reassembly.New(reassembly.Options{}, func(event *reassembly.Event) {
		var text string
		switch event.Kind {
		case reassembly.Message:
			text = summary(dissect.Decode(event.Data))
		case reassembly.Finished:
			text = "FIN"
		case reassembly.Reset:
			text = "RST"
		default:
			return
		}
		i := event.Frame.Number - 1
		if frames[i] == 0 {
			text += " (not captured)"
		}
		log = append(log, line{r.packets[i].Time, frames[i], fmt.Sprintf("%s > %s  %s", r.packets[i].from, r.packets[i].to, text)})
	})
	for i, p := range r.packets {
		p.Frame.Number = i + 1
		assembler.Add(&p.Segment)
	}
	assembler.Flush()
	for _, n := range r.notes {
		if !slices.Contains([]peer.Situation{peer.KeptAlive, peer.SeveralEntries, Split}, n.situation) { // the messages show these
			log = append(log, line{at: n.at, text: strings.TrimSpace(fmt.Sprintf("# %s %s %s", n.host, n.situation, n.lsp))})
		}
	}
	slices.SortStableFunc(log, func(a, b line) int { return a.at.Compare(b.at) })
	return log
}

// Around returns the lines that lead to a frame, and a few after it.
func (l Log) Around(frame int) Log {
	i := slices.IndexFunc(l, func(entry line) bool { return entry.frame >= frame })
	if i < 0 {
		i = len(l)
	}
	return l[max(i-30, 0):min(i+12, len(l))]
}

// String returns lines of seconds, frame and text.
func (l Log) String() string {
	var b strings.Builder
	for _, entry := range l {
		frame := ""
		if entry.frame != 0 {
			frame = fmt.Sprint(entry.frame)
		}
		fmt.Fprintf(&b, "%8.3f %5s  %s\n", entry.at.Sub(epoch).Seconds(), frame, entry.text)
	}
	return b.String()
}

func summary(m *dissect.Message) string {
	words := []string{m.Type.String()}
	add := func(format string, values ...any) { words = append(words, fmt.Sprintf(format, values...)) }
	for _, object := range m.Objects {
		switch o := object.(type) {
		case *dissect.SRP:
			add("srp=%d%s", o.ID, mark(o.Remove, "/R"))
		case *dissect.RP:
			add("request=%d", o.RequestID)
		case *dissect.LSP:
			add("plsp=%d/%s%s", o.PLSPID, mark(o.Delegate, "D")+mark(o.Sync, "S")+mark(o.Remove, "R")+mark(o.Create, "C"),
				mark(m.Type == dissect.MessagePCRpt, "/"+o.State.String()))
		case *dissect.Association:
			add("group=%d:%d%s", o.Type, o.ID, mark(o.Remove, "/R"))
		case *dissect.PathAttrib:
			add("list=%d", o.PathID)
		case *dissect.ERO:
			add("hops=%d;", len(o.Subobjects))
		case *dissect.Error:
			add("%v", o.Code)
		}
		for _, tlv := range object.Header().TLVs {
			switch t := tlv.(type) {
			case *dissect.SymbolicPathName:
				add("%q", t.Name)
			case *dissect.LSPIdentifiers:
				add("tunnel=%d.%d", t.TunnelID, t.LSPID)
			case *dissect.LSPDBVersion:
				add("v%d", t.Version)
			case *dissect.LSPErrorCode:
				add("failure=%d", t.Code)
			case *dissect.ExtendedAssociationID:
				add("policy=%d", t.Color)
			case *dissect.PolicyID:
				add("policy=%d", t.Color)
			case *dissect.Preference:
				add("preference=%d", t.Preference)
			case *dissect.Color:
				add("colour=%d", t.Color)
			case *dissect.Invalidation:
				add("drop=%t%s", t.DropEnabled, mark(t.Dropping, "/dropping"))
			case *dissect.PathBinding:
				add("binding=%s%s", mark(!t.Empty, peer.Binding{Label: t.Label, SID: t.SID}.String()), mark(t.Remove, "/R"))
			case *dissect.BindingLabel:
				add("binding=%d", t.Label)
			case *dissect.PathProtection:
				add("%s", mark(t.Protecting, "protecting")+mark(!t.Protecting, "working"))
			}
		}
	}
	return strings.TrimSuffix(strings.Join(words, " "), ";")
}

func mark(set bool, text string) string {
	if set {
		return text
	}
	return ""
}
