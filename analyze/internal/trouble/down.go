package trouble

import (
	"strings"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// An Outage is noted on an LSP that has stopped being up, or has a cause not to be.
type Outage struct {
	// Since is the report that first showed it not to be up. It is zero if it was never seen to be.
	Since track.Mark
	Cause Cause
}

// OutageOf returns the zero Outage if nothing is known.
func OutageOf(l *track.LSP) Outage {
	if outage := track.Noted[Outage](&l.Notes); outage != nil {
		return *outage
	}
	return Outage{}
}

func noteReport(r *track.Reported) {
	l := r.Known
	if !r.Alive {
		noteArrival(r)
	}
	switch {
	case r.LSP.Remove:
	case track.IsUp(r.LSP.State):
		if outage := track.Noted[Outage](&l.Notes); outage != nil {
			*outage = Outage{}
		}
	default:
		noteNotUp(r)
	}
}

func noteNotUp(r *track.Reported) {
	l, outage := r.Known, OutageOf(r.Known)
	if len(l.Paths) > 0 && track.IsUp(l.State) {
		outage.Since = r.At
	}
	x := r.Answers
	asksForPath := x != nil && (x.Kind == track.Instantiation || x.Kind == track.Update && !x.Returns)
	switch text := signalling(r.LSP); {
	case text != "":
		outage.Cause = Cause{r.At, text}
	case asksForPath && x.Route.IsEmpty():
		outage.Cause = Cause{x.Mark, "the PCE sent an empty path"}
	case asksForPath, outage.Cause.Text != "" && isOtherPath(r):
		outage.Cause = Cause{} // a new attempt
	}
	if outage != OutageOf(l) {
		*track.Note[Outage](&l.Notes) = outage
	}
}

func isOtherPath(r *track.Reported) bool {
	p := r.Known.LatestPath()
	return r.HasPath() && p != nil && p.Route.IsEmpty()
}

// signalling spells out the error that an LSP object carries, or returns "".
func signalling(object *dissect.LSP) string {
	const rsvpSignalling = 8 // RFC 8231 §7.3.3
	code, spec := dissect.FindTLV[*dissect.LSPErrorCode](object.TLVs), dissect.FindTLV[*dissect.RSVPErrorSpec](object.TLVs)
	var parts []string
	if code != nil && (spec == nil || code.Code != rsvpSignalling) {
		parts = append(parts, "the LSP error "+track.Quoted(code.Code.String()))
	}
	if spec != nil {
		parts = append(parts, spec.String())
	}
	if len(parts) == 0 {
		return ""
	}
	return "the router reported " + strings.Join(parts, " and ")
}

// Apparent returns what the last report of an LSP says by itself of why it is not up.
func Apparent(l *track.LSP, delegated bool) Cause {
	switch p := l.LatestPath(); {
	case p == nil || !p.Route.IsEmpty():
		return Cause{}
	case delegated:
		return Cause{l.Last, "it is delegated with no path, and the capture shows none from the PCE"}
	}
	return Cause{l.Last, "it has no path, and is delegated to no PCE"}
}
