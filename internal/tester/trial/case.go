package trial

import (
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// NamePrefix begins the name of every LSP that the tester makes.
const NamePrefix = "pcepdump-test-"

// A Case is one thing to try on a device.
type Case struct {
	// Name is the document, the section and a word: "rfc8745/4.5/second-protection".
	Name string
	// Title says what is sent.
	Title string
	// Only confines the case to one kind of device, and Profile to one profile.
	Only    analyze.Role
	Profile analyze.Profile
	// Breaks is the rule that it breaks on purpose. It is empty for a lawful case.
	Breaks analyze.RuleID
	// Watch lists rules that fail this case, though their findings are no errors.
	Watch []analyze.RuleID
	// Unsupported is a rule whose finding shows that the device lacks the feature.
	Unsupported analyze.RuleID
	// MayRefuse says that a PCErr is a right answer to this lawful case too.
	MayRefuse bool
	// Disruptive says why it is, if it may crash a device or touches LSPs that the tester did not create.
	Disruptive string
	// Slow says that it waits out a timer of the protocol.
	Slow bool
	Run  func(*Trial)
}

// A Hop is an address or, if that is not valid, an MPLS label.
type Hop struct {
	Address netip.Addr
	Label   uint32
}

// Options describe a run.
type Options struct {
	// Device is what is tested: analyze.PCC or analyze.PCE. Address names it in sentences.
	Device  analyze.Role
	Address string
	// Analysis tunes the judge. Its AnswerWindow is how long the device has to answer.
	Analysis analyze.Options
	// ConnectTimeout is how long a new session may take to begin.
	ConnectTimeout time.Duration
	// Destination and Hops are those of the LSPs that the tester makes. Either may be left out.
	Destination netip.Addr
	Hops        []Hop

	// Disruptive says that the user accepts a crash of the device.
	Disruptive bool

	// Recover, if set, is called when the device no longer connects.
	Recover func() error
	// Save, if set, gets the packets of the run.
	Save func(*capture.Record) error
	// OnProvoke is called just before each provocation, and OnOutcome after each case.
	// A finding that is settled later may still change the outcome.
	OnProvoke func(*Case)
	OnOutcome func(*Outcome)
}
