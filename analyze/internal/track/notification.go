package track

import (
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// Notified is one entry of a PCNtf.
type Notified struct {
	*Entry
	Notifications []*dissect.Notification
}

// A Notice is the type and value of a notification.
type Notice struct{ Type, Value uint8 }

// The notices of RFC 5440 §7.14.
var (
	pccCancels    = Notice{1, 1}
	pceCancels    = Notice{1, 2}
	overloaded    = Notice{2, 1}
	notOverloaded = Notice{2, 2}
)

// NoticeOf returns that of an object.
func NoticeOf(object *dissect.Notification) Notice { return Notice{object.Type, object.Value} }

// Cancels reports that either side cancels requests with it.
func (n Notice) Cancels() bool { return n.Type == pccCancels.Type }

// An Overload is a PCE's notice that it wants no more requests.
type Overload struct {
	Position
	Stamp Stamp
	Until Instant
}

// Covers reports that the overload lasts beyond an instant. A nil one does not.
func (o *Overload) Covers(at Instant) bool { return o != nil && at < o.Until }

func (t *Tracker) receiveNotification(objects *dissect.NotificationEntry) {
	e := &t.entry.PathEntry.Entry
	e.Objects = objects.Objects
	e.form.note(WithRP, len(objects.RPs) > 0)
	if e.damaged() {
		e.Session.exchanges.vagueAnswers++
		return
	}
	t.outlets.entry.Publish(e)
	Publish(&t.Bus, &Notified{e, objects.Notifications})
	for _, object := range objects.Notifications {
		switch NoticeOf(object) {
		case pccCancels:
			t.withRequests(e.Sender, objects.RPs, t.cancel)
		case pceCancels:
			t.withRequests(e.Receiver, objects.RPs, t.decline)
		case overloaded:
			t.withRequests(e.Receiver, objects.RPs, t.decline)
			announceOverload(e, overloadEnd(object, e.At.Time))
		case notOverloaded:
			e.Sender.Overload = nil
		}
	}
	t.finishEntry(Done{})
}

// announceOverload begins one, or prolongs the one of which the PCC has been told already.
func announceOverload(e *Entry, until Instant) {
	pce := e.Sender
	if o := pce.Overload; o.Covers(e.At.Time) && pce.NoGapSince(o.Stamp) {
		o.Until = until
		return
	}
	pce.Overload = &Overload{e.Position(), e.Session.Stamp(), until}
	for x := e.Session.exchanges.waiting.last; x != nil && (x.From == pce || !pce.Received(x.Offset)); x = x.older {
		if x.From != pce && x.Query != nil {
			x.Query.MetOverload = true // it is still on its way
		}
	}
}

func overloadEnd(object *dissect.Notification, start Instant) Instant {
	if tlv := dissect.FindTLV[*dissect.OverloadDuration](object.TLVs); tlv != nil {
		return start.Add(time.Duration(tlv.Seconds) * time.Second)
	}
	return never
}

// withRequests visits the open requests that the RP objects name. No RP may mean any.
func (t *Tracker) withRequests(requester *Speaker, rps []*dissect.RP, visit func(*Exchange)) {
	open := &requester.Session.exchanges
	if len(rps) == 0 && requester.HasSent(dissect.MessagePCReq) {
		open.vagueAnswers++
	}
	for _, rp := range rps {
		if x := open.find(keyOf(requester, rpRequest, rp.RequestID)); x != nil {
			visit(x)
		}
	}
}

func (t *Tracker) cancel(x *Exchange) {
	if x.Query.Cancellation != nil {
		return
	}
	if x.Query.Cancellation = new(t.entry.Position()); x.Waiting() {
		t.endWait(x, Cancelled, t.entry.At)
		t.shelve(x)
	}
}

func (t *Tracker) decline(x *Exchange) { t.settle(x, Declined) }
