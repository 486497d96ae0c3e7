package pipeline

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/hextext"
	"github.com/pcepdump/pcepdump/internal/input/printout"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// maxUnreadPlaces is how many places of a text are each named. The rest are counted.
const maxUnreadPlaces = 10

// Each session, and each message that is judged by itself, costs what hundreds of its bytes would.
const maxTextSessions, maxLoneMessages = 20_000, 50_000

// A textTally is what the text being read has held, apart from packets.
type textTally struct {
	unreadPlaces                    int
	hasLog, hasStream, lacksSenders bool
	loneMessages                    int
	pastLimit                       bool
}

func (r *reader) takeText(record *capture.Record) {
	item, t := record.Text, &r.text
	if t.pastLimit {
		return
	}
	if item.Kind == printout.Message {
		if !r.wantsHostsOf(item) || !r.hasRoomFor(record) {
			return
		}
		t.hasLog, t.hasStream = t.hasLog || item.Stream == 0, t.hasStream || item.Stream != 0
		t.lacksSenders = t.lacksSenders || item.Sender == hextext.Unknown
	}
	if r.transcripts.Add(record.Frame.File, item) {
		if t.unreadPlaces++; t.unreadPlaces <= maxUnreadPlaces {
			r.noteUnread(fmt.Sprintf("Hex in %s was not judged, at %s.", r.stats.Files[record.Frame.File], item.Problem()))
		}
	}
}

// hasRoomFor counts a message against the limits, and gives up the rest of the text at one of them.
func (r *reader) hasRoomFor(record *capture.Record) bool {
	item, t := record.Text, &r.text
	kind := dissect.MessageType(item.Data[1])
	if item.Sender == hextext.Unknown && printout.RoleOf(item.Data) == hextext.Unknown && kind != dissect.MessageKeepalive && kind != dissect.MessageClose {
		t.loneMessages++
	}
	var limit string
	switch {
	case r.transcripts.Sessions() > maxTextSessions:
		limit = readable.Count(maxTextSessions, "session")
	case t.loneMessages > maxLoneMessages:
		limit = readable.Count(maxLoneMessages, "message") + " whose sender it does not give"
	default:
		return true
	}
	t.pastLimit = true
	r.noteUnread(fmt.Sprintf("%s was not judged from line %d on, since it has more than %s. Split it, or use the capture.", r.stats.Files[record.Frame.File], item.Line, limit))
	return false
}

// wantsHostsOf keeps a message whose text names no address, since it may be of any host.
func (r *reader) wantsHostsOf(item *printout.Item) bool {
	source, destination := item.Source.Addr(), item.Destination.Addr()
	return len(r.in.Hosts) == 0 || !source.IsValid() && !destination.IsValid() ||
		slices.Contains(r.in.Hosts, source) || slices.Contains(r.in.Hosts, destination)
}

// endText ends the sessions of a file that was text, and says what the text could not show.
func (r *reader) endText(name string) {
	form, isText := r.file.Text()
	if !isText {
		return
	}
	r.transcripts.Flush()
	t := r.text
	r.text = textTally{}
	if more := t.unreadPlaces - maxUnreadPlaces; more > 0 {
		r.noteUnread(fmt.Sprintf("Hex in %s was not judged in %s.", name, readable.Count(more, "more place")))
	}
	switch {
	case t.hasLog:
		r.remark(name + " is read as a log, which may leave messages out, so rules about what was not sent, or not sent in time, are unknown. A capture can decide them.")
	case t.hasStream:
		r.remark(name + " is a followed stream, which has no times or acknowledgements, so rules that need them are unknown. The capture can decide them.")
	case !form.Timed:
		r.remark(name + " gives its packets no times, so rules that need them are unknown. For times, use tshark -P -x, tcpdump -tttt -xx or the capture itself.")
	}
	if form.Timed && form.Undated {
		r.remark("The times in " + name + " have no year, so their dates count from 1970.")
	}
	if t.lacksSenders {
		r.remark(name + " does not say who sent each message. Where the type does not show it either, as for an Open or a PCErr, the message is judged by itself.")
	}
	if r.saved != nil && (t.hasLog || t.hasStream) {
		r.remark("The messages in " + name + " are not packets, so -w does not save them.")
	}
}
