package rfc5440

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// offersPath reports that the reply claims to meet the request. Beside NO-PATH, a
// path only shows what could be had (§6.5, §7.5).
func offersPath(r *track.Replied) bool { return len(r.Paths) > 0 && !r.Has(dissect.ClassNoPath) }

var replyLooseHop = &judge.Rule{
	ID: "reply-loose-hop", Section: "7.4.1", Level: judge.Advisory, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "A loose hop in the reply to a request for a strict path",
	Meaning:    "With the O flag clear, a request asks for strict hops only. SR hops are not judged.",
	Why:        "The PCC may be unable to expand the hop, or may expand it over links that the PCE avoided.",
	UsualCause: "The PCE hides part of its topology, where it should have answered PCErr 5/2 (O bit of the RP object cleared (request rejected)).",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		if !offersPath(r) || !v.Knows(r.Asked() != nil) || r.Asked().Loose {
			return
		}
		for _, p := range r.Paths {
			for _, hop := range p.ERO.Hops() {
				if isLooseAddress(hop) && !isAside(r, p.ERO) {
					v.Blame(hop.Header().Span, "The reply has the loose hop %s, and request %d asked for a strict path.", hop, r.RP.RequestID).Beside("Request", r.Answers.Mark)
					return
				}
			}
		}
		v.Pass()
	}),
}

func isLooseAddress(hop dissect.Subobject) bool {
	switch hop.(type) {
	case *dissect.PrefixHop, *dissect.UnnumberedHop:
		return hop.Header().Loose
	}
	return false
}

var replyBoundExceeded = &judge.Rule{
	ID: "reply-bound-exceeded", Section: "7.8", Level: judge.Must, Severity: judge.Warning,
	Summary: "A reply's path exceeds a bound of the request",
	Meaning: "A METRIC with the B and P flags is a limit that the path must keep. " +
		"It is compared with the metric that the reply states and, for the SID depth, with the hops.",
	Why:        "The PCC sets up a path that its operator ruled out.",
	UsualCause: "The PCE treats the bound as the objective.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		if !offersPath(r) || r.Asked() == nil {
			return
		}
		var bounded [256]bool
		for _, asked := range r.Asked().Objects {
			bound := asked.Metric
			if bound == nil || !bound.Bound || bounded[bound.Type] {
				continue // only the first bound of a type counts
			}
			if bounded[bound.Type] = true; !asked.Mandatory {
				continue
			}
			for i := range r.Paths {
				if cost, at, stated := costOf(r, &r.Paths[i], bound.Type); stated && v.Breaks(cost > bound.Value) {
					v.Blame(at, "The path's %s is %g, and request %d bounds it at %g.", bound.Type, cost, r.RP.RequestID, bound.Value).Beside("Request", r.Answers.Mark)
				}
			}
		}
	}),
}

// isAside reports that a path is not one that was asked for: a reverse path, or
// that of a server layer (RFC 8282 §4.2).
func isAside(r *track.Replied, ero *dissect.ERO) bool {
	inPath := false
	for _, object := range r.Objects {
		if other, ok := object.(*dissect.ERO); ok {
			inPath = other == ero
		} else if inPath && object.Header().Class == dissect.ClassServerIndication {
			return true
		}
	}
	return r.IsUnused(ero.Span)
}

// costOf returns the greatest that the reply states for the path. What stands before its only path is about that.
func costOf(r *track.Replied, p *dissect.Path, metric dissect.MetricType) (cost float32, at dissect.Span, stated bool) {
	if p.ERO == nil || isAside(r, p.ERO) {
		return 0, at, false
	}
	if metric == dissect.MetricSIDDepth {
		return float32(track.CountSIDs(p.ERO.Hops())), p.ERO.Span, true
	}
	objects := p.Attributes.Metrics
	if len(r.Paths) == 1 {
		objects = slices.Concat(objects, r.Attributes.Metrics)
	}
	for i, object := range objects {
		repeats := func(earlier *dissect.Metric) bool { return earlier.Type == metric && earlier.Bound == object.Bound }
		if object.Type == metric && (!stated || object.Value > cost) && !slices.ContainsFunc(objects[:i], repeats) {
			cost, at, stated = object.Value, object.Span, true
		}
	}
	return cost, at, stated
}

var replyMetricMissing = &judge.Rule{
	ID: "reply-metric-missing", Section: "7.8", Level: judge.Advisory, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "A path's cost was asked for, and the reply does not give it",
	Meaning: "A METRIC with the C flag must be answered with a METRIC of its type. " +
		"The PCE's policy may forbid that, so it is never more than a note.",
	Why:        "The PCC cannot compare the path with the one that it has.",
	UsualCause: "The PCE ignores the flag.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		if !offersPath(r) || r.Extended || r.Asked() == nil {
			return
		}
		for _, asked := range r.Asked().Objects {
			given := func(object dissect.Object) bool {
				metric, ok := object.(*dissect.Metric)
				return ok && metric.Type == asked.Metric.Type
			}
			if asked.Metric != nil && asked.Metric.Computed && v.Breaks(!slices.ContainsFunc(r.Objects, given)) {
				v.Blame(r.RP.Span, "Request %d asked for the path's %s, and the reply has no such METRIC.", r.RP.RequestID, asked.Metric.Type).Beside("Request", r.Answers.Mark)
				return
			}
		}
	}),
}

var replyConstraintIgnored = &judge.Rule{
	ID: "reply-constraint-ignored", Section: "7.2", Level: judge.Advisory, Severity: judge.Note,
	Summary: "A reply marks a mandatory constraint as ignored",
	Meaning: "A PCE must honour an object that has the P flag, or refuse the request with a PCErr of Error-Type 3 or 4. " +
		"It is flagged when a reply with a path returns that object with the I flag. " +
		"The RFC gives the flag no meaning there, so it is never more than a note.",
	Why:        "The PCC may set up a path that its operator ruled out.",
	UsualCause: "The PCE treats every constraint that it does not support as optional.",
	Judge: judge.On(func(v *judge.Verdict, r *track.Replied) {
		if !offersPath(r) || r.Asked() == nil {
			return
		}
		for _, object := range r.Objects {
			if h := object.Header(); h.Ignore && isMandatoryIn(r.Asked(), object) {
				v.Blame(h.Span, "The reply marks the %s as ignored, and request %d made it mandatory.", h.Class, r.RP.RequestID).Beside("Request", r.Answers.Mark)
				return
			}
		}
		v.Pass()
	}),
}

// isMandatoryIn reports that the request has constraints which the object could stand for, all with the P flag.
func isMandatoryIn(query *track.Query, returned dissect.Object) (mandatory bool) {
	class := returned.Header().Class
	if class == dissect.ClassRP || class == dissect.ClassLSP {
		return false
	}
	metric, isMetric := returned.(*dissect.Metric)
	for _, asked := range query.Objects {
		if asked.Class != class || isMetric && asked.Metric != nil && asked.Metric.Type != metric.Type {
			continue
		}
		if mandatory = asked.Mandatory; !mandatory {
			break
		}
	}
	return mandatory
}
