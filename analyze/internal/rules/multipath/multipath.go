// Package multipath judges LSPs of several paths: the capability, the number of paths and their PATH-ATTRIB objects.
package multipath

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Document is its rules. The draft names few codes, and requires none, so no PCErr is owed.
var Document = judge.Document{
	Name:  "draft-ietf-pce-multipath-14",
	Rules: []*judge.Rule{notNegotiated, limitExceeded, attribMissing, routeMissing, idDuplicate, oppositeMismatch, compositeNotEmpty},
	Observers: judge.On(rememberLimit).And(
		judge.On(rememberNamedLSP),
		judge.On(func(_ *judge.Verdict, m *track.Multipathed) { track.Note[usesMultipath](&m.Sender.Notes) }),
		answers.Grounds(judge.Code(10, 38), func(c *answers.Complaint) answers.Ground {
			switch {
			case track.Noted[usesMultipath](&c.Receiver.Notes) != nil:
				return answers.Ground{}
			case c.AllSeen():
				return answers.Ground{Disproof: "no message that it could answer has a PATH-ATTRIB"}
			}
			return answers.Ground{Unknown: true}
		}),
	),
}

// usesMultipath notes that a speaker has sent a piece of the draft.
type usesMultipath struct{}

// subject names the entry at the start of a sentence.
func subject(m *track.Multipathed) string {
	if t := m.Message.Type; t == dissect.MessagePCReq || t == dissect.MessagePCRep {
		return "the " + t.String()
	}
	return m.Title().String()
}

// hasPaths reports that the entry has a PATH-ATTRIB, and is of no tree, whose grammar is another.
func hasPaths(m *track.Multipathed) bool { return m.Has(dissect.ClassPathAttrib) && !m.Extended }
