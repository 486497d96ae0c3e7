package judge

import (
	"reflect"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// An ID names a rule for good.
type ID string

// Level is the force that a document gives a requirement.
type Level string

// The levels of RFC 2119, and one for rules that only explain or advise.
const (
	Must     Level = "MUST"
	Should   Level = "SHOULD"
	Advisory Level = "advisory"
)

// Severity is how much a finding matters.
type Severity string

// The severities.
const (
	// Error is a proven fault that breaks interoperation or shared state.
	Error Severity = "error"
	// Warning is a broken SHOULD, or a broken MUST that does no harm.
	Warning Severity = "warning"
	// Note explains, or records what nearly every implementation does.
	Note Severity = "note"
)

// Repetition says when a further occurrence is a further finding.
type Repetition uint8

// The kinds of Repetition.
const (
	EachTime       Repetition = iota
	OnceWhileWrong            // in reports, once for an LSP until it is right again
	OncePerSide               // once for a side of a session, with a count
)

// A Citation is a section of an RFC or a draft.
type Citation struct {
	Document, Section string
}

// Codes is a list of PCErr codes. A value of 0 stands for any of its Error-Type.
type Codes []dissect.ErrorCode

// Code returns one PCErr code.
func Code(errorType, value uint8) dissect.ErrorCode {
	return dissect.ErrorCode{Type: errorType, Value: value}
}

// PCErr returns a list of one code.
func PCErr(errorType, value uint8) Codes { return Codes{Code(errorType, value)} }

// Or returns the list with one more code.
func (c Codes) Or(errorType, value uint8) Codes {
	return append(slices.Clip(c), Code(errorType, value))
}

// Cover reports whether a code that was sent is among them.
func (c Codes) Cover(sent dissect.ErrorCode) bool {
	return slices.Contains(c, sent) || slices.Contains(c, Code(sent.Type, 0))
}

// A Rule is one requirement that a capture can show.
type Rule struct {
	ID ID
	// Section is of the Document that lists the rule.
	Section  string
	Level    Level
	Severity Severity
	// Owes lists the PCErr codes of which the receiver of the fault must send one,
	// and Allows those that are a right answer but need not be sent.
	Owes, Allows Codes
	Repeat       Repetition
	// Unless holds the excuses that apply. EchoOf is the rule that the original of an echo breaks, if another.
	Unless Excuses
	EchoOf *Rule
	// StrictOnly keeps the rule out of a default run.
	StrictOnly bool
	// Secondary puts the rule after the others of its fact, and keeps it quiet
	// about an entry that already has an error or a warning.
	Secondary bool

	Summary    string // one line: the fault
	Meaning    string // what the rule requires, and when it is judged
	Why        string // why it matters
	UsualCause string

	Judge Checks

	document string
	index    int
	owes     track.Tested // Owes, as bits
	among    []func(*track.Bus) int
}

// Citation returns where the requirement stands.
func (r *Rule) Citation() Citation { return Citation{r.document, r.Section} }

// Index returns the rule's place in its Rulebook.
func (r *Rule) Index() int { return r.index }

// A Document is the rules of one RFC or draft.
type Document struct {
	Name string
	// Rules about the same fact are judged in this order.
	Rules []*Rule
	// Observers are checks that belong to no rule and give no verdict, such as the
	// grounds of the document's PCErr codes. They come before the rules of their fact.
	Observers Checks
}

// A Rulebook is the rules of all documents.
type Rulebook struct {
	Rules []*Rule
	// Notes hold what the documents' observers have declared. Engines only read them.
	Notes track.Notes
	// dockets are keyed by the type of their fact's topic.
	dockets map[reflect.Type]docket
	// owed lists each code that a rule owes. Its place is its bit in a track.Tested.
	owed Codes
}

// NewRulebook numbers the rules of the documents, which can be in no other.
func NewRulebook(documents ...Document) *Rulebook {
	book := &Rulebook{dockets: map[reflect.Type]docket{}}
	for _, document := range documents {
		for _, rule := range document.Rules {
			rule.document, rule.index = document.Name, len(book.Rules)
			book.Rules = append(book.Rules, rule)
			for _, code := range rule.Owes {
				if !slices.Contains(book.owed, code) {
					book.owed = append(book.owed, code)
				}
				rule.owes.Add(track.TestedBit(slices.Index(book.owed, code)))
			}
		}
		document.Observers.enter(book, nil)
	}
	for _, rule := range book.Rules {
		rule.Judge.enter(book, rule)
	}
	if len(book.owed) > track.MaxTested {
		panic("the rules owe more PCErr codes than a track.Tested has bits")
	}
	return book
}

// CallsFor reports that some rule requires the code as an answer.
func (b *Rulebook) CallsFor(code dissect.ErrorCode) bool { return b.owed.Cover(code) }

// Includes reports that a rule which calls for the code is among those that held.
func (b *Rulebook) Includes(tested track.Tested, code dissect.ErrorCode) bool {
	i := max(slices.Index(b.owed, code), slices.Index(b.owed, Code(code.Type, 0)))
	return i >= 0 && tested.Meets(track.TestedBit(i))
}

// Broken returns the rule that a member's Fault stands for, or nil.
func (b *Rulebook) Broken(fault track.Fault) *Rule {
	if fault == 0 {
		return nil
	}
	return b.Rules[fault-1]
}
