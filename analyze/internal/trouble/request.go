package trouble

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// An Outcome is what became of a request for an LSP that does not exist.
type Outcome uint8

// The outcomes. Granted only outdates a failure in another session.
const (
	Granted Outcome = iota
	Refused
	NoPath
	Unanswered
)

// A Wish names what was asked for: by its name, or else by its ends.
type Wish struct {
	Name                string
	Source, Destination netip.Addr
}

// A Request is the latest for one Wish.
type Request struct {
	Label               track.Label
	Source, Destination netip.Addr
	Setup               dissect.SetupType
	Initiated           bool
	Outcome             Outcome
	Cause               Cause
}

// Requests is noted on a table.
type Requests struct {
	ByWish map[Wish]Request
	// Unlisted counts the failures for which there was no room.
	Unlisted int
}

// MaxRequests is how many a session keeps.
const MaxRequests = 1 << 12

// RequestsOf returns those of one session.
func RequestsOf(t *track.Table) Requests {
	if requests := track.Noted[Requests](&t.Notes); requests != nil {
		return *requests
	}
	return Requests{}
}

// conclude notes what became of a request: on its LSP if that exists.
func conclude(x *track.Exchange, outcome Outcome, cause Cause) {
	table := &x.From.Session.PCC().Table
	if l := table.LSP(x.Label.ID); l != nil && x.Kind != track.Instantiation {
		if !track.IsUp(l.State) && (outcome != Granted || OutageOf(l).Cause != Cause{}) {
			track.Note[Outage](&l.Notes).Cause = cause
		}
		return
	}
	request := Request{Label: x.Label, Setup: x.Setup, Outcome: outcome, Cause: cause, Initiated: x.Kind == track.Instantiation}
	switch {
	case request.Initiated && isInUse(x.From.Session.Router, x.Label.Name):
		return
	case request.Initiated:
		request.Destination = x.Destination.Addr()
	case x.Query != nil:
		request.Source, request.Destination = x.Query.Source, x.Query.Destination
	default:
		return
	}
	track.Note[Requests](&table.Notes).set(request)
}

func isInUse(router *track.Router, name string) bool {
	return slices.ContainsFunc(router.Sessions, func(s *track.Session) bool { return s.PCC().Table.Named(name) != nil })
}

func (all *Requests) set(r Request) {
	wish := Wish{Name: r.Label.Name}
	if wish.Name == "" {
		wish.Source, wish.Destination = r.Source, r.Destination
	}
	if _, listed := all.ByWish[wish]; !listed && len(all.ByWish) >= MaxRequests && !all.dropGranted() {
		if r.Outcome != Granted {
			all.Unlisted++
		}
		return
	}
	if all.ByWish == nil {
		all.ByWish = map[Wish]Request{}
	}
	all.ByWish[wish] = r
}

// dropGranted makes room, and reports whether it could. Once it could not, it stops trying.
func (all *Requests) dropGranted() bool {
	if all.Unlisted == 0 {
		for wish, r := range all.ByWish {
			if r.Outcome == Granted {
				delete(all.ByWish, wish)
			}
		}
	}
	return len(all.ByWish) < MaxRequests
}

// noteArrival forgets the failures of an LSP that exists after all.
func noteArrival(r *track.Reported) {
	if r.Label.Name == "" || r.LSP.Remove {
		return
	}
	for _, s := range r.Session.Router.Sessions {
		delete(RequestsOf(&s.PCC().Table).ByWish, Wish{Name: r.Label.Name})
	}
}

func noteReply(r *track.Replied) {
	switch x := r.Answers; {
	case x == nil:
	case r.NoPath == nil:
		conclude(x, Granted, Cause{At: r.At})
	default:
		conclude(x, NoPath, Cause{r.At, noPathText(r.NoPath, x.Query)})
	}
}

// noPathText spells out a NO-PATH object, for a request that may be nil.
func noPathText(object *dissect.NoPath, asked *track.Query) string {
	text := "the PCE found no path"
	if asked != nil && asked.Destination.IsValid() {
		text += " to " + asked.Destination.String()
	}
	if reasons := object.Reasons(); len(reasons) > 0 {
		return text + ": " + strings.ToLower(strings.Join(reasons, ", "))
	}
	if object.Constraints {
		return text + " that meets the constraints in its reply"
	}
	return text + ", and gave no reason"
}

// nameInUse says that the LSP exists (RFC 8281 §5.3).
var nameInUse = dissect.ErrorCode{Type: 23, Value: 1}

func (k *keeper) noteRefusal(a *track.Answered) {
	x := a.To
	switch {
	case x.Kind != track.Instantiation && x.Kind != track.Update && x.Kind != track.PathRequest:
	case x.Kind == track.Update && (x.Returns || x.Route.IsEmpty()): // it would not have brought the LSP up
	case a.Message.Type == dissect.MessagePCErr && k.latest != nil && k.latest.Says(nameInUse):
	case a.Message.Type == dissect.MessagePCErr && k.latest != nil:
		verb := "refused"
		if !x.Refused {
			verb = "probably refused"
		}
		conclude(x, Refused, Cause{a.At, fmt.Sprintf("the %s %s %s with PCErr %s", side(a.Sender), verb, noun(x), phrase.Codes(k.latest.Codes...))})
	case a.Message.Type == dissect.MessagePCNtf:
		conclude(x, Refused, Cause{a.At, "the PCE cancelled the path request"})
	}
}

func noteSilence(w *track.WaitEnded) {
	x := w.Exchange
	if w.Outcome == track.WindowPassed && (x.Kind == track.Instantiation || x.Kind == track.PathRequest) && x.SurelyUnanswered() {
		conclude(x, Unanswered, Cause{x.Mark, fmt.Sprintf("the %s did not answer %s", side(w.Sender), noun(x))})
	}
}

// noteFailedCreation takes a PCC's first report of an LSP for a refusal if it removes the LSP.
func noteFailedCreation(r *track.Removed) {
	if x := r.Answers; x != nil && x.Kind == track.Instantiation {
		conclude(x, Refused, Cause{r.At, cmp.Or(signalling(r.LSP), "the router removed it at once")})
	}
}

func side(sp *track.Speaker) string {
	if sp.IsPCC() {
		return "router"
	}
	return "PCE"
}

func noun(x *track.Exchange) string {
	switch x.Kind {
	case track.Instantiation:
		return "the request to create it"
	case track.Update:
		return "an update"
	}
	return "the path request"
}
