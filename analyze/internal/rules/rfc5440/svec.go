package rfc5440

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// syncTimer is how long a PCE is advised to wait for the requests of an SVEC (Appendix B).
const syncTimer = time.Minute

// maxSets is how many SVEC objects of a side are followed at once, and maxSetPaths
// how many of the paths of one are compared.
const (
	maxSets     = 64
	maxSetPaths = 64
)

// A requestSet is an SVEC object, kept until the SyncTimer has run out.
type requestSet struct {
	at     track.Mark
	ids    []uint32
	wanted dissect.Disjointness
	// complete says that every request has come, or that the rest is no longer expected.
	complete bool
	// completedBy is the later message that brought its last request, if one did.
	completedBy track.MessageID
	// cancelled says that a PCErr may have refused one of its requests, and with that all.
	cancelled bool
	// answered holds the IDs that have had a reply, and may now be used outside the set.
	answered []uint32
	paths    []computedPath
}

type computedPath struct {
	track.Path
	request uint32
	at      track.Mark
}

type requestSets []*requestSet

func setsOf(pcc *track.Speaker) *requestSets { return track.Note[requestSets](&pcc.Notes) }

func (set *requestSet) lists(id uint32) bool { return slices.Contains(set.ids, id) }

func (set *requestSet) missing(pcc *track.Speaker) []uint32 {
	return slices.DeleteFunc(slices.Clone(set.ids), pcc.RequestIDs.Has)
}

// heldBySet reports that an SVEC has made the PCE wait for requests that came
// later or not at all, or cancel this one along with another (§7.13.3).
func heldBySet(x *track.Exchange) bool {
	return slices.ContainsFunc(*setsOf(x.From), func(set *requestSet) bool {
		return (!set.complete && set.completedBy != x.Message || set.cancelled) && set.lists(x.ID())
	})
}

// cancelledWithSet reports a request that the PCE had to cancel along with another,
// and whose own faults it then need not answer (§7.13.3).
func cancelledWithSet(x *track.Exchange) bool {
	cancelled := func(set *requestSet) bool { return set.cancelled && set.lists(x.ID()) }
	unseenSet := !x.From.SinceOpen && x.From.Peer.HasSentErrorType(setIncompleteError)
	return x.Kind == track.PathRequest && (unseenSet || slices.ContainsFunc(*setsOf(x.From), cancelled))
}

const setIncompleteError = 7

var svecRequestMissing = &judge.Rule{
	ID: "svec-request-missing", Section: "7.13.3", Level: judge.Must, Severity: judge.Warning,
	Summary:    "An SVEC lists a request that never comes",
	Meaning:    "The requests may be spread over several messages, but all must come before the PCE's SyncTimer runs out. A minute is allowed.",
	Why:        "The PCE must cancel the whole set with Error-Type 7.",
	UsualCause: "The SVEC is built before the Request-IDs are assigned.",
	Judge: judge.On(func(v *judge.Verdict, r *track.PathRequested) {
		for _, set := range *setsOf(r.Sender) {
			if r.RP != nil && !set.complete && set.completedBy == 0 && set.lists(r.RP.RequestID) && len(set.missing(r.Sender)) == 0 {
				set.completedBy = r.At.Message
			}
		}
		if r.Later > 0 {
			return // the message's other requests may complete the set
		}
		for _, object := range r.Message.Objects {
			if svec, ok := object.(*dissect.SVEC); ok && v.Knows(len(*setsOf(r.Sender)) < maxSets) {
				followSet(v.About(r.Sender, r.At, track.Label{}), r.Sender, r.At, svec)
			}
		}
	}).And(judge.On(func(_ *judge.Verdict, e *track.ErrorSent) {
		// Refusing one request cancels the set, so the PCC may keep the rest to itself.
		for _, set := range *setsOf(e.Receiver) {
			if !e.Error.NamesRequest() || slices.ContainsFunc(e.Error.RequestIDs, set.lists) {
				set.cancelled, set.complete = true, set.complete || !e.Error.SaysType(setIncompleteError)
			}
		}
	})),
}

func followSet(v *judge.Verdict, pcc *track.Speaker, at track.Mark, svec *dissect.SVEC) {
	sets, span := setsOf(pcc), svec.Span
	set := &requestSet{at: at, ids: slices.Clone(svec.RequestIDs)}
	if svec.Process {
		set.wanted = dissect.Disjointness{Link: svec.LinkDiverse, Node: svec.NodeDiverse, SRLG: svec.SRLGDiverse}
	}
	set.complete = !v.Breaks(len(set.missing(pcc)) > 0)
	*sets = append(*sets, set)
	track.Note[answers.SetsOpen](&pcc.Notes).Until = at.Time.Add(syncTimer)
	v.At(at.Time.Add(syncTimer), func(v *judge.Verdict) {
		*sets = slices.DeleteFunc(*sets, func(other *requestSet) bool { return other == set })
		// Either side may call the set off by a notification, and an overloaded PCE wants no more requests.
		notified := pcc.HasSent(dissect.MessagePCNtf) || pcc.Peer.HasSent(dissect.MessagePCNtf)
		sawAll := pcc.AllRequestsSeen() && !pcc.NamelessRequest && pcc.Peer.SinceOpen && !notified
		if missing := set.missing(pcc); !set.complete && v.Breaks(len(missing) > 0) && v.Knows(sawAll) {
			v.Blame(span, "The SVEC lists Request-ID %s, and no such request came within %s.", phrase.List(missing, ", "), phrase.Seconds(syncTimer))
		}
	})
}

var svecPathsOverlap = &judge.Rule{
	ID: "svec-paths-overlap", Section: "7.13.2", Level: judge.Must, Severity: judge.Warning,
	Summary: "Paths that an SVEC asks to be diverse share a node, link or SRLG",
	Meaning: "With the P flag on the SVEC, its N, L and S flags are mandatory for the PCE. " +
		"A shared label or end point does not count, and only an unnumbered hop or an SR adjacency proves a shared link.",
	Why:        "One failure takes down both paths.",
	UsualCause: "The PCE computes each request alone.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		for _, set := range *setsOf(r.Receiver) {
			if r.RP == nil || set.cancelled || set.wanted == (dissect.Disjointness{}) || len(set.answered) == maxSetPaths {
				continue
			}
			if id := r.RP.RequestID; set.lists(id) && !slices.Contains(set.answered, id) {
				set.answered = append(set.answered, id)
				set.take(v, r)
			}
		}
	}).And(judge.On(func(_ *judge.Verdict, r *track.PathRequested) {
		// A request that is sent again may keep its ID (§7.4.1), and is bound only by an SVEC of its own.
		for _, set := range *setsOf(r.Sender) {
			if r.RP != nil && set.complete && set.lists(r.RP.RequestID) && set.at != r.At {
				set.wanted = dissect.Disjointness{}
			}
		}
	})),
}

func (set *requestSet) take(v *judge.Verdict, r *track.Replied) {
	query := r.Asked()
	if !offersPath(r) || len(r.Paths) != 1 || r.Paths[0].ERO == nil || query == nil {
		return
	}
	at, ends := r.Paths[0].ERO.Span, track.Tunnel{Source: track.AddressOf(query.Source), Destination: track.AddressOf(query.Destination)}
	computed := computedPath{track.Path{Route: track.RouteOf(r.Message, at), Tunnel: ends}, r.RP.RequestID, r.At}
	set.compare(v, &computed, at)
	set.paths = append(set.paths, computed)
}

func (set *requestSet) compare(v *judge.Verdict, computed *computedPath, at dissect.Span) {
	for _, earlier := range set.paths {
		if shared := computed.Overlap(&earlier.Path).Against(set.wanted); v.Breaks(shared != "") {
			v.Blame(at, "The paths for requests %d and %d share %s, which their SVEC rules out.", earlier.request, computed.request, shared).
				Beside("SVEC", set.at).Beside("Other path", earlier.at)
			return
		}
	}
}
