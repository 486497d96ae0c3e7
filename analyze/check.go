package analyze

import (
	"fmt"

	"github.com/pcepdump/pcepdump/dissect"
)

// A check is what a rule's judge function reads, and where it reports. Which
// fields are set depends on the trigger.
type check struct {
	session *Session
	options *Options
	rule    *Rule
	results *tallies
	// sender is the side under judgement, and at the place.
	sender, receiver *speaker
	at               mark
	features         feature

	message  *dissect.Message // nil when no message is at hand
	offset   int64            // of its end in the TCP stream
	unframed []byte
	open     *dissect.Open
	close    *dissect.Close

	subject
	verdicts
}

// subject is the part of a message that is being judged.
type subject struct {
	// later counts the entries of the message after this one.
	later int
	lspEntry
	association  *dissect.Association
	join         *joining
	segments     segments
	request      *dissect.PathRequest
	reply        *dissect.PathReply
	notification *dissect.NotificationEntry

	// exchange is the earlier message that is being answered, or waited on.
	exchange  *exchange
	outcome   outcome
	outcomeAt mark
	answer    *answer
	suspicion *suspicion
	pair      *watch
}

// verdicts is what the rules have found about the subject, as far as it bears on
// the answer to it.
type verdicts struct {
	causes []cause
	// excused holds the rules whose PCErr would be right but is not owed.
	excused ruleSet
	// undecided holds those that lacked evidence. The PCErr that they name is right too.
	undecided ruleSet
	// expectsError says that such a PCErr is likely, and not merely possible.
	expectsError bool
	claims       claims
	// blamed says that there is a finding that is more than a note.
	blamed bool
}

// A cause is a fault for which a PCErr is owed.
type cause struct {
	finding *Finding
	// rival is a pending request without which there would be no fault.
	rival *exchange
	// needs, if set, is what the receiver must have announced to owe anything.
	needs func(*Capabilities) bool
}

// keptChecks is more checks than an ordinary event needs.
const keptChecks = 16

// checkAt returns a check of what sender did at a place. It is valid until the
// event has been handled.
func (s *Session) checkAt(sender *speaker, at mark) *check {
	a := s.lane
	var c *check
	if a.checking < len(a.checks) {
		c = a.checks[a.checking]
	} else {
		c = new(check)
		if len(a.checks) < keptChecks {
			a.checks = append(a.checks, c)
		}
	}
	a.checking++
	*c = check{session: s, options: s.options, results: &a.results, sender: sender, receiver: sender.peer, at: at, features: allFeatures}
	return c
}

func (c *check) run(on trigger) {
	for _, rule := range c.session.lane.rulesFor(on, c.features) {
		c.rule = rule
		rule.judge(c)
	}
}

// judge runs one rule, at a moment that concerns no other.
func (c *check) judge(rule *Rule) {
	c.rule = rule
	rule.judge(c)
}

func (c *check) result() *tally { return &c.results[c.rule.index] }

// knows returns evidence, and counts the rule as unknown without it. The
// receiver may know what the capture does not, so the rule's PCErr is then right.
func (c *check) knows(evidence bool) bool {
	if !evidence {
		c.result().Unknown++
		c.undecided.add(c.rule)
	}
	return evidence
}

// breaks returns broken, and counts the rule as decided.
func (c *check) breaks(broken bool) bool {
	c.result().Checked++
	if !broken && c.rule.repeat == whileWrong && c.lsp != nil && c.isReport() {
		c.lsp.wrong.remove(c.rule)
	}
	return broken
}

// refutes is knows and breaks for a requirement that the capture may not settle.
func (c *check) refutes(requirement certainty) bool {
	return c.knows(requirement != unsure) && c.breaks(requirement == no)
}

// excuse accepts the rule's PCErr as an answer, and blames nobody.
func (c *check) excuse() {
	c.excused.add(c.rule)
	c.expectsError = true
}

// hadTimeFor reports whether the sender must have known what its peer said up
// to offset. If the two messages may have crossed, it excuses the sender.
func (c *check) hadTimeFor(offset int64) bool {
	if c.sender.hadTimeFor(offset) {
		return true
	}
	c.excuse()
	return false
}

// blame reports that the sender broke the rule, and makes the receiver owe the
// rule's PCErr. It returns nil if the finding is not a new one to list.
func (c *check) blame(at dissect.Span, format string, args ...any) *Finding {
	return c.blameOwing(c.rule.Errors, at, format, args...)
}

// blameOwing is blame for a fault whose PCErr depends on the circumstances.
func (c *check) blameOwing(owed []dissect.ErrorCode, at dissect.Span, format string, args ...any) *Finding {
	if c.rule.Severity != Note {
		c.blamed, c.sender.blamed = true, true
	}
	c.excused.add(c.rule)
	c.expectsError = c.expectsError || len(c.rule.Errors)+len(c.rule.allows) > 0
	if c.rule.repeat == whileWrong && c.lsp != nil && c.isReport() {
		if c.lsp.wrong.has(c.rule) {
			return nil
		}
		c.lsp.wrong.add(c.rule)
	}
	c.result().Failed++

	key := listingKey{c.rule, c.sender.side, c.waiver()}
	listed := c.session.hasRoomFor(key)
	owes := len(owed) > 0 && c.answer == nil && c.message != nil && len(c.message.Faults) == 0 && (listed || c.rule.repeat != habit)
	if !listed && !owes {
		return nil
	}
	finding := &Finding{
		Rule: c.rule, Severity: c.severity(), Session: c.session, Offender: c.sender.side,
		Place: c.at.place(at), Text: capitalized(fmt.Sprintf(format, args...)), Citation: c.rule.Citation,
		Expected: owed, PLSPID: c.label.id, LSPName: c.label.name, Count: 1, Waiver: key.waiver,
	}
	if owes {
		c.causes = append(c.causes, cause{finding: finding})
	}
	if listed {
		c.session.list(key, finding)
	}
	return finding
}

// owedOnlyIf makes the PCErr for the fault just blamed depend on the receiver's
// Open, which may be yet to come: a peer ignores a TLV that it does not know.
func (c *check) owedOnlyIf(announces func(*Capabilities) bool) {
	if last := len(c.causes) - 1; last >= 0 && c.causes[last].finding.Rule == c.rule {
		c.causes[last].needs = announces
	}
}
