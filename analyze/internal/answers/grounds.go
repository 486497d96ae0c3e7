package answers

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Named returns the request that the PCErr surely answers, or nil.
func (c *Complaint) Named() *track.Exchange {
	if x := c.Exchange; x != nil && !c.Error.Guessed && c.Error.NamesRequest() && x.Kind.IsRequest() && !x.Unusable && !x.Ambiguous {
		return x
	}
	return nil
}

// AllSeen reports that the capture holds, and could read, all that the complaint may be about.
func (c *Complaint) AllSeen() bool { return c.Receiver.SinceOpen && !c.Receiver.Garbled }

// Lacking returns the Grounds of a code which says that a message lacks a feature.
// The clause says that it has it: "has an ERO".
func Lacking(code dissect.ErrorCode, feature track.Feature, has string) judge.Checks {
	return Grounds(code, func(c *Complaint) Ground {
		switch x := c.Named(); {
		case x != nil && OwedFor(x).procedures.mayFound(code), x == nil && (extendedBy(c.Receiver).mayFound(code) || mayAnswerMonitoring(c, feature)):
			return Ground{}
		case x != nil && x.Form.Always(feature):
			return Ground{Disproof: fmt.Sprintf("the %s %s", x.Type, has)}
		case x == nil && c.AllSeen() && c.Receiver.Form.Always(feature):
			return Ground{Disproof: "every message that it could answer " + has}
		default:
			return Ground{Unknown: x == nil && !c.AllSeen()}
		}
	})
}

// mayAnswerMonitoring reports that the feature may be lacking in a PCMonReq, whose
// path requests are not tracked (RFC 5886 §3.1).
func mayAnswerMonitoring(c *Complaint, feature track.Feature) bool {
	const ofPathRequest = track.WithRP | track.WithEndpoints | track.WithRRO
	return feature&ofPathRequest != 0 && c.Receiver.HasSent(dissect.MessagePCMonReq)
}

// AboutLSP returns the Grounds of a code by which a PCC refuses an update or a
// deletion for the state of its LSP. disproof returns a clause, or "" if the PCC's
// reports of the living LSP do not speak against the code.
func AboutLSP(code dissect.ErrorCode, disproof func(*Complaint, *track.LSP) string) judge.Checks {
	return Grounds(code, func(c *Complaint) Ground {
		x, pcc := c.Exchange, c.Sender
		if x == nil || x.Kind != track.Update && x.Kind != track.Deletion || x.Unusable || x.Ambiguous || OwedFor(x).ExpectsError ||
			c.Error.Guessed && !c.Error.CauseSeen {
			return Ground{}
		}
		l, stamp := pcc.Table.LSP(x.Label.ID), c.Session.Stamp()
		if l == nil || l.FirstSeen > x.Message {
			return Ground{}
		}
		weigh := func() Ground {
			ground := Ground{LSP: l.Label(), Evidence: []judge.Evidence{{Place: judge.Place{Mark: l.Last}, Label: "Latest report"}}}
			if pcc.Table.Alive(l) && pcc.NoGapSince(stamp) && !pcc.Table.BeingDeleted(l) {
				// A deletion that the capture lacks may be under way, or a resynchronization that leaves the LSP out.
				if ground.Unknown = l.Created && !pcc.Table.AllRequestsSeenFor(l) || pcc.Table.Stale(l); !ground.Unknown {
					ground.Disproof = disproof(c, l)
				}
			}
			return ground
		}
		if ground := weigh(); ground.Disproof == "" {
			return Ground{Unknown: ground.Unknown}
		}
		return Ground{Again: weigh}
	})
}
