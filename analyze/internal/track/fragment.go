package track

import "github.com/pcepdump/pcepdump/dissect"

// A Fragment is an entry with the F flag: more of it is to come (RFC 8306 §3.13, RFC 8623 §8).
type Fragment struct {
	*Entry
	// Flag is the object that has the flag.
	Flag dissect.Span
	// Began is the message of the first fragment.
	Began MessageID
	// Unfinished reports, at any later time, that no further fragment has been seen.
	Unfinished func() bool
}

// A fragmentKey is what the fragments of one entry have in common.
type fragmentKey struct {
	message dissect.MessageType
	// id is a Request-ID, the PLSP-ID of a report, or the SRP-ID of a request.
	id uint32
}

// maxUnfinished is how many fragmented entries a speaker is followed in at once.
const maxUnfinished = 1 << 10

// IsFragment reports that the request is not whole, so that it cannot be answered yet.
func (x *Exchange) IsFragment() bool { return x.fragment }

// followFragments takes the entry in hand, which has the F flag if more, and reports
// that it continues an earlier one.
func (t *Tracker) followFragments(id uint32, more bool, flag dissect.Span) (continues bool) {
	e := &t.entry.PathEntry.Entry
	sender, key := e.Sender, fragmentKey{e.Message.Type, id}
	previous, continues := sender.unfinished[key]
	if delete(sender.unfinished, key); !more {
		return continues
	}
	if sender.unfinished == nil || len(sender.unfinished) == maxUnfinished {
		sender.unfinished = map[fragmentKey]*Fragment{}
	}
	latest := &Fragment{Entry: e, Flag: flag, Began: e.At.Message}
	if continues {
		latest.Began = previous.Began
	}
	sender.unfinished[key], latest.Unfinished = latest, func() bool { return sender.unfinished[key] == latest }
	Publish(&t.Bus, latest)
	return continues
}

func (t *Tracker) followPathFragments(rp *dissect.RP) (continues bool) {
	return rp != nil && t.followFragments(rp.RequestID, rp.Fragmented, rp.Span)
}

// restOfRefused reports that an entry is a further fragment of a request which has been
// refused. That cancels the whole (RFC 8306 §3.15), so the rest needs no answer of its own.
func restOfRefused(continues bool, first *Exchange) bool {
	return continues && (first == nil || first.Refused)
}
