package analyze

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/rules/connection"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Severity is how much a finding matters.
type Severity string

// The severities.
const (
	// Error means that the peers provably cannot work together, or now disagree on state.
	Error Severity = "error"
	// Warning is for a SHOULD, and for a MUST whose breach is harmless.
	Warning Severity = "warning"
	// Note is background, or a deviation that is all but universal.
	Note Severity = "note"
)

// A MessageID numbers the messages that an Analyzer is given, from 1.
type MessageID int

// A Place is a field, a message or a packet of the capture.
type Place struct {
	Frame reassembly.Frame
	Time  time.Time
	// Message is 0 when the place is no message, such as a FIN.
	Message MessageID
	// Span is the field within the message; empty for the whole of it.
	Span dissect.Span
}

// Evidence is another place that a finding rests on.
type Evidence struct {
	Place
	// Label says how it relates, in a word or two: "Cause", "Request", "Other member".
	Label string
	// Text is one or more sentences, or empty.
	Text string
}

// A Finding says who broke which rule, and where. Text from the wire is quoted
// and escaped in every string but LSPName.
type Finding struct {
	Rule     *Rule
	Severity Severity
	// Session is never nil. Its ID is 0 for a connection that carried no PCEP, which is not among Result.Sessions.
	Session *Session
	// Offender is an end of the session; OffenderRole names it. Where that is Network,
	// it is the end that did not answer, or whose data was lost.
	Offender reassembly.Side
	Place
	// Text says what happened and what was required, in one or more sentences.
	Text     string
	Evidence []Evidence
	// Citation is the rule's, or for a wrong or missing answer that of its cause.
	Citation Citation
	// Expected holds the PCErr codes of which one was owed, and Observed those sent.
	// Observed, Evidence and Count may grow until the session ends or, for a finding
	// that stands for all connections of two addresses, until the capture does.
	Expected, Observed []dissect.ErrorCode
	// PLSPID and LSPName are zero unless the finding is about one LSP.
	PLSPID  dissect.PLSPID
	LSPName string
	// Steering is that LSP's, or nil if it has none.
	Steering *Steering
	// Count is how many occurrences the finding stands for.
	Count int
	// OtherLSPs has each other LSP among those occurrences, without its Steering; a zero one stands
	// for those about no LSP. It grows with Count, and is nil for a note and when Streaming.
	OtherLSPs []LSPRef
	// Waiver is the element of Options.Waivers that covers the finding, or nil.
	Waiver *Waiver
	// unattributed says that the text does not show who sent the message.
	unattributed bool
}

// OffenderRole returns who is at fault: PCC, PCE, Network or UnknownRole.
func (f *Finding) OffenderRole() Role {
	if f.unattributed || f.Session.lacksRoles() {
		return UnknownRole
	}
	if f.Rule != nil && connection.BlamesNetwork(f.Rule.source) {
		return Network
	}
	return f.Session.Role(f.Offender)
}

// Judged is a message with what the analyzer made of it. It and its slices are
// valid only during OnMessage; the findings may be kept.
type Judged struct {
	ID       MessageID
	Event    *reassembly.Event
	Session  *Session
	Message  *dissect.Message
	Findings []*Finding
	// Fields is the message's field tree, under Options.RecordFields.
	Fields []dissect.Field
	// Unlisted has its faults past Options.MaxListed. They are in no Result, where they only add
	// to the Count of another finding, and have no Text, Evidence or codes.
	Unlisted []*Finding
	// Answers lists the earlier messages that this one answers.
	Answers []Answer
	// LSPs lists the LSPs that the message is about, in its order.
	LSPs []LSPRef
}

// Sender returns who sent the message: PCC, PCE or UnknownRole.
func (j *Judged) Sender() Role {
	if j.Event.Cause == reassembly.Unattributed || j.Session.lacksRoles() {
		return UnknownRole
	}
	return j.Session.Role(j.Event.From)
}

// An Answer joins a message to the request or the fault that it answers.
type Answer struct {
	To    Place
	Type  dissect.MessageType // of the message answered
	Delay time.Duration
}

// An LSPRef names an LSP. Name is as on the wire, and is known also when the
// message leaves it out. PLSPID is 0 until the PCC has assigned one.
type LSPRef struct {
	PLSPID dissect.PLSPID
	Name   string
	// Steering is what it has once the message takes effect, or nil if that is none.
	Steering *Steering
}

// Status is the outcome of one rule over a capture.
type Status string

// The statuses.
const (
	Passed       Status = "passed" // it applied and held
	Failed       Status = "failed"
	Unknown      Status = "unknown" // the capture lacked the evidence
	NotExercised Status = "not-exercised"
)

// A RuleResult is how one rule fared.
type RuleResult struct {
	Rule   *Rule
	Status Status
	// Checked counts the times the rule was decided, Failed those of them that
	// it was broken, and Unknown the times that evidence was lacking.
	Checked, Failed, Unknown int
}

// A Result is all that an Analyzer has concluded so far.
type Result struct {
	// Messages counts every whole message, malformed ones too, and Judged those
	// that were read as PCEP proper: a StartTLS before unreadable TLS is not.
	Messages, Judged int
	Sessions         []*Session // in order of start
	Findings         []*Finding // in order of frame
	Rules            []RuleResult
	// NeverUp is empty unless every connection was seen to fail before its session was
	// up, with no PCErr to say why. It then lists the rules whose findings say how.
	NeverUp []RuleID
	// Remarks are sentences on what limited the judging.
	Remarks []string
}
