package analyze

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
)

// A RuleID names a rule for good, such as "ppag-1plus1-overflow".
type RuleID string

// Level is the force that a document gives a requirement.
type Level string

// The levels of RFC 2119, and one for rules that only explain or advise.
const (
	Must     Level = "MUST"
	Should   Level = "SHOULD"
	Advisory Level = "advisory"
)

// A Citation is a section of an RFC or a draft.
type Citation struct {
	Document string // "RFC 8745"
	Section  string // "4.5"
}

// String returns the citation as "RFC 8745 §4.5".
func (c Citation) String() string { return c.Document + " §" + c.Section }

// compare orders by document, then by section with §7.15 after §7.4.
func (c Citation) compare(other Citation) int {
	numerically := func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b)) }
	return cmp.Or(
		strings.Compare(c.Document, other.Document),
		slices.CompareFunc(strings.Split(c.Section, "."), strings.Split(other.Section, "."), numerically),
	)
}

// A Rule is one requirement that a capture can show. Rules are shared and must
// not be changed.
type Rule struct {
	ID       RuleID
	Citation Citation
	Level    Level
	Severity Severity // the default
	// Errors lists the PCErr codes of which the receiver of the fault owes one.
	Errors []dissect.ErrorCode

	Summary    string // one line: the fault
	Meaning    string // what the rule requires, and when it is judged
	Why        string // why it matters
	UsualCause string

	on trigger
	// about, if set, is what the subject must have for the rule to have anything to say.
	about feature
	judge func(*check)
	// repeat says when a further occurrence is a further finding.
	repeat repetition
	// allows lists codes that are a right answer to the fault but are not owed.
	allows []dissect.ErrorCode
	// strictOnly keeps the rule out of a default run.
	strictOnly bool
	index      uint8 // in rulebook
}

// A trigger is the set of moments at which a rule is judged.
type trigger uint32

const (
	onMessage      trigger = 1 << iota // any message, malformed too
	onOpen                             // an Open that has its OPEN object
	onRoles                            // each side's Open, once it is known who is the PCC
	onClose                            // a Close that has its CLOSE object
	onReport                           // a state report other than the marker
	onFirstReport                      // the report of an LSP that is not known to be alive
	onConfirmation                     // the first report that echoes a request
	onMarker                           // the end-of-sync marker
	onUpdate                           // an update request
	onSyncTrigger                      // an update request with the S flag
	onInstantiate                      // a PCInitiate that creates an LSP
	onReclaim                          // a PCInitiate that takes over an orphan
	onDelete                           // a PCInitiate that removes LSPs
	onOtherRequest                     // any other entry of a PCUpd or PCInitiate
	onAssociation                      // each ASSOCIATION object
	onJoin                             // a membership that is new or has changed
	onSegments                         // an ERO or RRO that has SR hops
	onRequest                          // a path request
	onReply                            // a path reply
	onNotification                     // an entry of a PCNtf
	onError                            // an entry of a PCErr
	onAnswer                           // a PCErr that goes to a fault which is owed one
	onOtherError                       // a PCErr that goes to no such fault
	onOutcome                          // the end of the wait for an answer
	onSilence                          // the end of a wait for any message
	onDisconnect                       // the first FIN or reset
	onTLS                              // the TLS version is known
	triggerCount   = iota

	onInitiate   = onInstantiate | onReclaim | onDelete
	onLSPRequest = onUpdate | onSyncTrigger | onInitiate | onOtherRequest
	onLSPEntry   = onReport | onMarker | onLSPRequest
)

// A feature is something that most reports and updates lack.
type feature uint8

const (
	// unusual is a message that is no report or update, or has a fault or a quirk.
	unusual feature = 1 << iota
	vendorObject
	syncOptions // of RFC 8232
	symbolicName
	removeFlag
	pceInitiated
	disjointGroup
	// allFeatures is for a check that has no message.
	allFeatures = ^feature(0)
)

func (f feature) when(has bool) feature {
	if has {
		return f
	}
	return 0
}

// repetition keeps one cause to one finding.
type repetition uint8

const (
	eachTime   repetition = iota
	whileWrong            // in reports, once for an LSP until it is right again
	habit                 // once for a side of a session, with a count
)

// maxRules is how many rules a Rule.index, and so a ruleSet, can tell apart.
const maxRules = 256

// A ruleSet holds rules by their index.
type ruleSet [maxRules / 64]uint64

func (s *ruleSet) add(r *Rule)      { s[r.index/64] |= 1 << (r.index % 64) }
func (s *ruleSet) remove(r *Rule)   { s[r.index/64] &^= 1 << (r.index % 64) }
func (s *ruleSet) has(r *Rule) bool { return s[r.index/64]&(1<<(r.index%64)) != 0 }
func (s *ruleSet) empty() bool      { return s[0]|s[1]|s[2]|s[3] == 0 }

func (s *ruleSet) addAll(other *ruleSet) {
	for i, word := range other {
		s[i] |= word
	}
}

func rfc(number, section string) Citation { return Citation{"RFC " + number, section} }

func code(errorType, value uint8) dissect.ErrorCode {
	return dissect.ErrorCode{Type: errorType, Value: value}
}

func codes(list ...dissect.ErrorCode) []dissect.ErrorCode { return list }
