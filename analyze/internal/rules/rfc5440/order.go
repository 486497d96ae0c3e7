package rfc5440

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var objectOrder = &judge.Rule{
	ID: "object-order", Section: "6", Level: judge.Must, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "Objects out of the grammar's order",
	Meaning: "Each message's grammar fixes the order of its objects, and how often each may stand. " +
		"Objects that later RFCs add to the grammar are not judged.",
	Why:        "Most receivers cope, but a strict parser drops the object or the message.",
	UsualCause: "The order of an early draft: LSPA before the RRO in a report, or the SRP after the error in a PCErr.",
	Judge: judge.On(func(v *judge.Verdict, e *track.Entry) {
		if e.Extended {
			return
		}
		switch late, early := misordered(e.Message.Type, e.Objects); {
		case !v.Breaks(late != nil):
		case late.Class == early.Class:
			v.Blame(late.Span, "A second %s stands where the grammar of a %s allows one.", late.Class, e.Message.Type)
		default:
			v.Blame(late.Span, "%s stands after %s in a %s; the grammar has it before.", late.Class, early.Class, e.Message.Type)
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

// isActualAttribute reports whether an object after a report's ERO belongs before its RRO (RFC 8231 §6.1).
func isActualAttribute(class dissect.ObjectClass, rest []dissect.Object) bool {
	return (class == dissect.ClassBandwidth || class == dissect.ClassMetric) && dissect.FindObject[*dissect.RRO](rest) != nil
}

// misordered returns the first object that stands too late, and the one that it
// should precede.
func misordered(t dissect.MessageType, objects []dissect.Object) (late, early *dissect.ObjectHeader) {
	g := grammars[t]
	var reached uint8
	for i, object := range objects {
		header := object.Header()
		if header.Class == dissect.ClassPathAttrib {
			return nil, nil // several paths, each with its own attributes
		}
		if int(header.Class) >= len(g) || g[header.Class].rank == 0 {
			continue
		}
		if reached == g[dissect.ClassERO].rank && t == dissect.MessagePCRpt && isActualAttribute(header.Class, objects[i:]) {
			continue
		}
		place := g[header.Class]
		if place.rank < reached || place.rank == reached && !place.repeatable {
			return header, early
		}
		reached, early = place.rank, header
	}
	return nil, nil
}
