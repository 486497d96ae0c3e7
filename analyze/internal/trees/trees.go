// Package trees holds the checks that P2MP path requests (RFC 8306) and stateful
// P2MP messages (RFC 8623) have in common.
package trees

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Known reports an Open with any flag of RFC 8623. A speaker without one may take a
// tree for a point-to-point LSP (§9), and owes none of the PCErrs about trees.
func Known(c *track.Capabilities) bool { return c.P2MP || c.P2MPUpdate || c.P2MPInstantiation }

// RequireLeaves decides a rule by which an entry must list its leaves. The PCErr for a
// missing object is not owed where there is one of the point-to-point kind. It returns
// the finding for which it is, or nil.
func RequireLeaves(v *judge.Verdict, e *track.Entry) *judge.Finding {
	single := dissect.FindObject[*dissect.Endpoints](e.Objects)
	switch {
	case single != nil && dissect.FindObject[*dissect.P2MPEndpoints](e.Objects) == nil:
		v.BlameOwing(nil, single.Span, "%s has the P2MP flag, and its END-POINTS object is that of a point-to-point path.", e.Title())
	case v.Breaks(!e.Has(dissect.ClassEndpoints)):
		return v.Blame(e.Start(), "%s has the P2MP flag and no END-POINTS object.", e.Title())
	}
	return nil
}

// Lists returns the P2MP END-POINTS objects of an entry.
func Lists(e *track.Entry) (lists []*dissect.P2MPEndpoints) {
	for _, object := range e.Objects {
		if list, ok := object.(*dissect.P2MPEndpoints); ok {
			lists = append(lists, list)
		}
	}
	return lists
}

// AreOld reports that the leaves are said to be in the tree already.
func AreOld(list *dissect.P2MPEndpoints) bool {
	return list.LeafType >= track.RemovedLeaves && list.LeafType <= track.UnchangedLeaves
}

// NewAndOld returns a leaf that is listed as both, with its list of old leaves; or a nil list.
func NewAndOld(lists []*dissect.P2MPEndpoints) (netip.Addr, *dissect.P2MPEndpoints) {
	added := map[netip.Addr]bool{}
	for _, list := range lists {
		if list.LeafType == track.NewLeaves {
			for _, leaf := range list.Destinations {
				added[leaf] = true
			}
		}
	}
	for _, list := range lists {
		for _, leaf := range list.Destinations {
			if AreOld(list) && added[leaf] {
				return leaf, list
			}
		}
	}
	return netip.Addr{}, nil
}

// interruptions holds a speaker's latest messages that may end the wait for a fragment.
type interruptions struct {
	// timeouts has its latest PCErr of Error-Type 18 for each name. The zero name is for one that gives none.
	timeouts     judge.Memory[name, track.MessageID]
	notification track.MessageID
}

// A name is the ID in an RP, SRP or LSP object, by which a PCErr says what it is about.
type name struct {
	class dissect.ObjectClass
	id    uint32
}

func namesIn(e *track.Entry) (names []name) {
	for _, object := range e.Objects {
		var id uint32
		switch object := object.(type) {
		case *dissect.RP:
			id = object.RequestID
		case *dissect.SRP:
			id = object.ID
		case *dissect.LSP:
			id = uint32(object.PLSPID)
		}
		if id != 0 {
			names = append(names, name{object.Header().Class, id})
		}
	}
	return names
}

// gaveUpOn reports a timeout since a fragment, which names that or nothing.
func (i *interruptions) gaveUpOn(names []name, fragment track.MessageID) bool {
	return slices.ContainsFunc(append(names, name{}), func(n name) bool {
		timeout, _ := i.timeouts.Get(n)
		return timeout > fragment
	})
}

// Observers keeps what AwaitRest needs. One document lists it.
var Observers = judge.On(func(_ *judge.Verdict, e *track.ErrorSent) {
	const fragmentationError = 18
	if !e.Error.SaysType(fragmentationError) {
		return
	}
	names := namesIn(e.Entry)
	if len(names) == 0 {
		names = []name{{}}
	}
	for _, n := range names {
		track.Note[interruptions](&e.Sender.Notes).timeouts.Set(n, e.At.Message)
	}
}).And(judge.On(func(_ *judge.Verdict, n *track.Notified) {
	track.Note[interruptions](&n.Sender.Notes).notification = n.At.Message
}))

// AwaitRest decides a rule by which a fragment must be followed by another. The
// receiver's timer is its own choice, so its PCErr is right at any time.
func AwaitRest(v *judge.Verdict, f *track.Fragment) {
	s, sender, receiver, at, stamp := f.Session, f.Sender, f.Receiver, f.At, f.Session.Stamp()
	title, flag, began, unfinished := f.Title(), f.Flag, f.Began, f.Unfinished
	isReply := f.Message.Type == dissect.MessagePCRep
	cancellable := isReply || f.Message.Type == dissect.MessagePCReq
	isUpdate, id, names := f.Kind == track.Update, f.Label.ID, namesIn(f.Entry)
	var cancellableAfter track.MessageID // the request of a reply may be cancelled before that begins
	if f.Message.Type == dissect.MessagePCReq {
		cancellableAfter = began
	}
	v.Excuse()
	v.AtOrEnd(at.Time.Add(v.AnswerWindow), func(v *judge.Verdict, ended bool) {
		if !v.Breaks(unfinished()) {
			return
		}
		refused := receiver.LastError > began // a later fragment may cross the refusal
		own, peers := track.Note[interruptions](&sender.Notes), track.Note[interruptions](&receiver.Notes)
		timedOut := peers.gaveUpOn(names, at.Message)
		// Nobody need finish what has been refused or cancelled.
		mayBeDropped := refused && !timedOut || cancellable && max(own.notification, peers.notification) > cancellableAfter
		mayBeDropped = mayBeDropped || isReply && sender.LastError > began // the PCE's own PCErr cancels the request (RFC 8306 §3.15)
		mayBeDropped = mayBeDropped || isUpdate && !stayedDelegated(&receiver.Table, id, at.Message)
		switch {
		case !v.Knows(s.NoGapSince(stamp) && receiver.Heard && !sender.Garbled && !mayBeDropped):
		case timedOut:
			v.Blame(flag, "%s has the F flag, and the %s gave up waiting for the next fragment.", title, receiver)
		case v.Knows(!ended):
			v.Blame(flag, "%s has the F flag, and no further fragment came within %s.", title, phrase.Seconds(v.AnswerWindow))
		}
	})
}

// stayedDelegated reports that the PCE was free to go on updating the tree (RFC 8231 §5.7.2).
func stayedDelegated(table *track.Table, id dissect.PLSPID, since track.MessageID) bool {
	l := table.LSP(id)
	return table.Alive(l) && l.Delegated && l.DelegationChanged < since
}
