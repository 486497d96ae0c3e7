package rfc5440

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var objectOrder = &judge.Rule{
	ID: "object-order", Section: "6", Level: judge.Must, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "Objects in the wrong order",
	Meaning: "The RFC's format of each message fixes the order of its objects, and how often each may appear. " +
		"Objects that later RFCs add to the format are not judged.",
	Why:        "Most receivers cope, but a strict parser drops the object or the message.",
	UsualCause: "The order of an early draft: LSPA before the RRO in a report, or the SRP after the error in a PCErr.",
	Judge: judge.On(func(v *judge.Verdict, e *track.Entry) {
		if e.Extended || !v.Breaks(!isOrdered(e.Message.Type, e.Objects)) {
			return
		}
		t := e.Message.Type
		for _, m := range misplacedIn(t, e.Objects) {
			v.Cause(m.Class.String() + " in " + t.String())
			switch {
			case m.Class == m.neighbour.Class:
				v.Blame(m.Span, "A second %s appears where a %s may have only one.", m.Class, t)
			case m.Offset < m.neighbour.Offset:
				v.Blame(m.Span, "%s comes before %s in a %s; the RFC puts it after.", m.Class, m.neighbour.Class, t)
			default:
				v.Blame(m.Span, "%s comes after %s in a %s; the RFC puts it before.", m.Class, m.neighbour.Class, t)
			}
		}
	}),
}

// A position is where an object class stands in an entry's grammar. 0 is for
// classes that are not judged.
type position struct {
	rank       uint8
	repeatable bool
}

type grammar [dissect.ClassPathAttrib + 1]position

// many marks a class that may stand several times in a row.
const many = 0x80

func inOrder(classes ...dissect.ObjectClass) *grammar {
	var g grammar
	for i, class := range classes {
		g[class&^many] = position{uint8(i + 1), class&many != 0}
	}
	return &g
}

// grammars leaves out what may stand in more than one place, such as the RRO of
// a request, and vendor information, which has its own rule.
var grammars = [...]*grammar{
	dissect.MessageOpen:  inOrder(dissect.ClassOpen),
	dissect.MessageClose: inOrder(dissect.ClassClose),
	dissect.MessagePCReq: inOrder(dissect.ClassRP, dissect.ClassEndpoints, dissect.ClassLSP, dissect.ClassLSPA,
		dissect.ClassMetric|many, dissect.ClassAssociation|many, dissect.ClassIRO|many, dissect.ClassLoadBalancing),
	dissect.MessagePCRep: inOrder(dissect.ClassRP, dissect.ClassLSP, dissect.ClassNoPath, dissect.ClassAssociation|many),
	dissect.MessagePCNtf: inOrder(dissect.ClassRP|many, dissect.ClassNotification|many),
	dissect.MessagePCErr: inOrder(dissect.ClassRP|many, dissect.ClassSRP|many, dissect.ClassError|many, dissect.ClassOpen),
	dissect.MessagePCRpt: inOrder(dissect.ClassSRP, dissect.ClassLSP, dissect.ClassAssociation|many, dissect.ClassERO, dissect.ClassRRO,
		dissect.ClassLSPA, dissect.ClassBandwidth|many, dissect.ClassMetric|many, dissect.ClassIRO|many),
	dissect.MessagePCUpd: inOrder(dissect.ClassSRP, dissect.ClassLSP, dissect.ClassAssociation|many, dissect.ClassERO,
		dissect.ClassLSPA, dissect.ClassBandwidth|many, dissect.ClassMetric|many, dissect.ClassIRO|many),
	dissect.MessagePCInitiate: inOrder(dissect.ClassSRP, dissect.ClassLSP, dissect.ClassEndpoints, dissect.ClassERO, dissect.ClassAssociation|many,
		dissect.ClassLSPA, dissect.ClassBandwidth|many, dissect.ClassMetric|many, dissect.ClassIRO|many),
}

// mayFollow reports whether an object may stand somewhere after one of the rank.
func (p position) mayFollow(rank uint8) bool { return p.rank > rank || p.rank == rank && p.repeatable }

// positionOf returns the zero position for an object that is not judged.
func positionOf(t dissect.MessageType, class dissect.ObjectClass, objects []dissect.Object, index int) position {
	if isActualAttribute(t, class, objects[index:]) {
		return position{}
	}
	return grammars[t].of(class)
}

func (g *grammar) of(class dissect.ObjectClass) position {
	if int(class) >= len(g) {
		return position{}
	}
	return g[class]
}

// isActualAttribute reports that the first of the objects stands between a report's ERO and its RRO (RFC 8231 §6.1).
func isActualAttribute(t dissect.MessageType, class dissect.ObjectClass, objects []dissect.Object) bool {
	return (class == dissect.ClassBandwidth || class == dissect.ClassMetric) && t == dissect.MessagePCRpt && onlyRROFollows(objects)
}

func onlyRROFollows(objects []dissect.Object) bool {
	return dissect.FindObject[*dissect.RRO](objects) != nil && dissect.FindObject[*dissect.ERO](objects) == nil
}

func isOrdered(t dissect.MessageType, objects []dissect.Object) bool {
	g, reached := grammars[t], uint8(0)
	for i, object := range objects {
		class := object.Header().Class
		if class == dissect.ClassPathAttrib {
			break // several paths, each with its own attributes
		}
		if place := g.of(class); place.rank != 0 && !isActualAttribute(t, class, objects[i:]) {
			if !place.mayFollow(reached) {
				return false
			}
			reached = place.rank
		}
	}
	return true
}
