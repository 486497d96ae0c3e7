package rfc5440

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var errorReported = &judge.Rule{
	ID: "error-reported", Section: "6.7", Level: judge.Advisory, Severity: judge.Note,
	Summary: "A PCErr that no other rule accounts for",
	Meaning: "The finding names the code, the request that it answers and any fault in that request, and adds what a message in flight or another session shows. " +
		"It says when the code was not judged. Neither side is blamed.",
	Why:        "When no fault was found in the refused request, the cause lies in the receiver: a policy, a limit or a bug.",
	UsualCause: "Messages that crossed in flight, a feature that the receiver lacks, or a path that it could not set up.",
	Judge: judge.On(func(v *judge.Verdict, u *answers.Unblamed) {
		sent, x := u.Error, u.Exchange
		finding := v.Blame(sent.Span, "The %s sent PCErr %s.", u.Sender, phrase.Codes(sent.Codes...)).Observing(sent.Codes...)
		if finding == nil {
			return
		}
		finding.Adding(verdictOn(u))
		if x == nil {
			explainByNeighbours(v, u, finding)
			return
		}
		endpointsWanted := !v.Draft && sent.Says(judge.Code(6, 3)) && x.Kind == track.Instantiation
		finding.Beside("Answers", x.Mark).Beside(u.Reason.Label, u.Reason.At).
			Adding(phrase.DraftHint(endpointsWanted, "END-POINTS is optional in RFC 8281, and the early drafts require it"))
		if hops := unfamiliarHops(u); hops.Text != "" {
			finding.Adding(hops.Text).Beside(hops.Label, hops.At)
		}
		joinFindings(finding, x)
	}),
}

// verdictOn says what the rules make of the PCErr.
func verdictOn(u *answers.Unblamed) string {
	x, owed := u.Exchange, answers.OwedFor(u.Exchange)
	switch {
	case u.Reason.Text != "":
		return u.Reason.Text
	case x == nil:
	case x.Unusable:
		return "The message that it answers was malformed, or of a type that its sender may not send."
	case owed.ExpectsError && answers.Accepts(x, u.Error) && len(owed.Broken) > 0 && (owed.Blamed || !owed.Excused.CallFor(u.Error.Codes[0])):
		return fmt.Sprintf("That is a correct answer to %s.", x.Title())
	case owed.ExpectsError && answers.Accepts(x, u.Error):
		return fmt.Sprintf("That is a correct answer to %s. Neither side is at fault: that message was in flight during a change, or came while one was pending.", x.Title())
	}
	switch u.Judging() {
	case answers.NoRule:
		return "pcepdump has no rule for this code, so it was not judged."
	case answers.NoMessage:
		return "It matches no message that awaits an answer, so it was not judged."
	case answers.NotApplied:
		return fmt.Sprintf("No rule for this code applies to %s, so it was not judged.", x.Title())
	case answers.Undecided:
		return fmt.Sprintf("The capture does not show whether that error is true of %s.", x.Title())
	default:
		return fmt.Sprintf("No fault was found in %s that explains the error.", x.Title())
	}
}

// joinFindings adds what any rule found in the refused message, since that may be the cause.
func joinFindings(finding *judge.Finding, x *track.Exchange) {
	owed := answers.OwedFor(x)
	for _, rule := range owed.Broken {
		// An earlier finding stands for a habit, and its words are about another message.
		evidence := judge.Evidence{Place: judge.Place{Mark: x.Mark}, Label: possibleCause, Text: rule.Summary + "."}
		if i := slices.IndexFunc(owed.Findings, func(f *judge.Finding) bool { return f.Rule == rule }); i >= 0 {
			evidence.Place, evidence.Text = owed.Findings[i].Place, owed.Findings[i].Text
		}
		finding.With(evidence)
	}
}

const possibleCause = "Possible cause"

// explainByNeighbours points at what a PCErr with no open request is likely to be about.
func explainByNeighbours(v *judge.Verdict, u *answers.Unblamed, finding *judge.Finding) {
	about := u.Receiver.Last.Mark
	if l := u.Session.PCC().Table.LSP(u.Error.LSP); l != nil && u.Receiver.IsPCC() && l.Last.Message < u.At.Message {
		about = l.Last
		finding.Beside("Latest report", about)
	}
	for earlier := range u.Error.NamedEarlier {
		about = earlier
		finding.Beside("Answers", about)
	}
	latest := judge.LatestFinding(u.Receiver)
	if latest != nil && latest.Message == about.Message && about.Message < u.At.Message && u.At.Time.Since(about.Time) <= v.AnswerWindow {
		finding.With(judge.Evidence{Place: latest.Place, Label: possibleCause, Text: latest.Text})
	}
}

// pathRefusals are the codes with which a PCC may turn down a hop that it cannot read.
var pathRefusals = judge.PCErr(3, 0).Or(4, 0).Or(10, 0).Or(24, 0)

// unfamiliarHops points out a type of hop in a refused path that is in none of the PCC's own.
func unfamiliarHops(u *answers.Unblamed) answers.Reason {
	const mostSearched = 1024
	table := &u.Sender.Table
	if table.Len() > mostSearched || !slices.ContainsFunc(u.Error.Codes, pathRefusals.Cover) {
		return answers.Reason{}
	}
	asked, own := hopTypes{}, hopTypes{}
	asked.add(u.Exchange.Route)
	var example track.Mark
	for l := range table.LSPs {
		for i := range l.Paths {
			if own.add(l.Paths[i].Route) && l.Last.Message > example.Message {
				example = l.Last
			}
		}
		if maps.DeleteFunc(asked, func(t uint8, _ bool) bool { return own[t] }); len(asked) == 0 {
			return answers.Reason{}
		}
	}
	if len(own) == 0 {
		return answers.Reason{}
	}
	return answers.Reason{
		Text:  fmt.Sprintf("The path has hops of subobject type %s, and the PCC's own paths have only type %s.", asked, own),
		Label: "Its own path", At: example,
	}
}

// hopTypes is a set of subobject types.
type hopTypes map[uint8]bool

// add takes in those of a route's ERO, and reports that it has any.
func (types hopTypes) add(route track.Route) (found bool) {
	route.Inspect(func(objects track.RouteObjects) {
		for _, hop := range objects.ERO.Hops() {
			types[hop.Header().SubobjectType], found = true, true
		}
	})
	return found
}

func (types hopTypes) String() string { return phrase.List(slices.Sorted(maps.Keys(types)), " and ") }
