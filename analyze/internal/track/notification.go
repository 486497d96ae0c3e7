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

// ResourceLimitExceeded is the notice of a PCE that can hold no more state (RFC 8231 §6.1).
var ResourceLimitExceeded = Notice{4, 1}

// NoticeOf returns that of an object.
func NoticeOf(object *dissect.Notification) Notice { return Notice{object.Type, object.Value} }

// Cancels reports that either side cancels requests with it.
func (n Notice) Cancels() bool { return n.Type == pccCancels.Type }

// An Overload is a PCE's notice that it wants no more requests.
type Overload struct {
	Position
	Stamp Stamp
	Until Instant
	// renewal is the offset of the latest notice, and earlierUntil the end that the PCC knows without it.
	renewal      int64
	earlierUntil Instant
}

// Binds reports that the PCC has had time to learn that the overload lasts beyond an instant.
func (o *Overload) Binds(pcc *Speaker, at Instant) bool {
	return o.Covers(at) && pcc.HadTimeFor(o.Offset) && (at < o.earlierUntil || pcc.HadTimeFor(o.renewal))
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
			excuseCrossedReplies(e.Sender, objects.RPs)
		case pceCancels:
			t.withRequests(e.Receiver, objects.RPs, t.decline)
		case overloaded:
			t.withRequests(e.Receiver, objects.RPs, t.decline)
			announceOverload(e, OverloadEnd(object, e.At.Time))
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
		if e.Receiver.HadTimeFor(o.renewal) {
			o.earlierUntil = o.Until
		}
		o.Until, o.renewal = until, e.offset
		return
	}
	pce.Overload = &Overload{e.Position(), e.Session.Stamp(), until, e.offset, until}
	for x := e.Session.exchanges.waiting.last; x != nil && (x.From == pce || !pce.Received(x.Offset)); x = x.older {
		if x.From != pce && x.Query != nil {
			x.Query.MetOverload = true // it is still on its way
		}
	}
}

// OverloadEnd returns when an overload that the object announces ends by itself.
func OverloadEnd(object *dissect.Notification, start Instant) Instant {
	if tlv := dissect.FindTLV[*dissect.OverloadDuration](object.TLVs); tlv != nil {
		return start.Add(time.Duration(tlv.Seconds) * time.Second)
	}
	return never
}

// withRequests visits the open requests that the RP objects name. No RP may mean any.
func (t *Tracker) withRequests(requester *Speaker, rps []*dissect.RP, visit func(*Exchange)) {
	open := &requester.Session.exchanges
	if len(rps) == 0 && requester.HasSent(dissect.MessagePCReq) {
		open.vagueNotice = t.entry.At.Message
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

// excuseCrossedReplies lets the PCC drop a faulty reply that was on its way when it cancelled the request.
func excuseCrossedReplies(pcc *Speaker, cancelled []*dissect.RP) {
	for _, rp := range cancelled {
		if reply := pcc.Session.exchanges.find(keyOf(pcc.Peer, rpEcho, rp.RequestID)); reply != nil && !pcc.HadTimeFor(reply.Offset) {
			reply.Doubt()
		}
	}
}

func (t *Tracker) decline(x *Exchange) { t.settle(x, Declined) }
