package analyze

import (
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Profile chooses the texts to judge by.
type Profile string

// The profiles.
const (
	// ProfileRFC judges by the published RFCs.
	ProfileRFC Profile = "rfc"
	// ProfileDraft takes its procedures and error codes from the early drafts.
	// Objects and TLVs keep their assigned numbers.
	ProfileDraft Profile = "draft"
)

// Options tune an Analyzer. Start from DefaultOptions.
type Options struct {
	Profile Profile
	// Strict makes every broken MUST an error.
	Strict bool
	// MaxWorking is how many working LSPs a 1:N group may have, or 0 if unknown.
	MaxWorking int
	// SRLGFlag is the mask of the RP flag that asks for SRLGs; 0 if unknown.
	SRLGFlag uint32
	// AnswerWindow is how long a receiver has to answer.
	AnswerWindow time.Duration
	// Grace is how long a speaker has to act on what it has acknowledged in TCP.
	Grace time.Duration

	// Severities replaces the severity of some rules, also under Strict.
	Severities map[RuleID]Severity
	Waivers    []Waiver
	// CustomRules come last in Result.Rules. With any, HandleAll uses one processor.
	CustomRules []CustomRule
	// Traced lists the rules that Session.Decided answers for.
	Traced []RuleID

	// MaxListed is how many findings of one rule are listed for one side of a
	// session. The rest add to the Count of the last.
	MaxListed int
	// MaxLiveState caps the LSPs, group members and open requests held for all
	// living sessions. Past it a session's state is shed, with a remark.
	MaxLiveState int
	// Streaming suits a run without end: every finding goes to OnFinding and is
	// then let go, as is each session that ends. Trouble with the connections of
	// two addresses is told again every ten minutes while it recurs.
	Streaming bool

	// OnMessage is called once each message has been judged.
	OnMessage func(*Judged)
	// OnFinding is called for each new finding that is not in a Judged: one that
	// is settled later than its message.
	OnFinding func(*Finding)
	// OnUnlisted is to Judged.Unlisted what OnFinding is to Judged.Findings.
	OnUnlisted func(*Finding)
	// NewObserver is called once for each processor that gets work. Unlike the callbacks
	// above, an Observer leaves HandleAll free to use them all.
	NewObserver func() Observer
	// RecordFields fills in Judged.Fields.
	RecordFields bool
}

// DefaultOptions returns the options that the pcepdump command starts from.
func DefaultOptions() Options {
	return Options{
		Profile:      ProfileRFC,
		AnswerWindow: 30 * time.Second,
		Grace:        time.Second,
		MaxListed:    100,
		MaxLiveState: 5_000_000,
	}
}

// A Waiver marks findings as accepted. They are still reported.
type Waiver struct {
	Rule   RuleID
	Reason string
	// Peer, if valid, confines the waiver to sessions with this address at either end.
	Peer netip.Addr
	// LSP, if not empty, confines the waiver to the LSP of this name.
	LSP string
}

func (o *Options) forJudge() judge.Options {
	options := judge.Options{
		Settings: track.Settings{AnswerWindow: o.AnswerWindow, Grace: o.Grace},
		Draft:    o.Profile == ProfileDraft, Strict: o.Strict, MaxWorking: o.MaxWorking, SRLGFlag: o.SRLGFlag,
		Severities: map[judge.ID]judge.Severity{},
	}
	if !o.Streaming {
		options.MaxListed, options.NoteUnlisted = o.MaxListed, o.OnMessage != nil || o.OnUnlisted != nil || len(o.CustomRules) > 0
		options.NoteOthers = true
	}
	for i, custom := range o.CustomRules {
		options.Custom = append(options.Custom, rulebook.Custom(i, judge.ID(custom.Rule.ID), judge.Severity(custom.Rule.Severity)))
	}
	for id, severity := range o.Severities {
		options.Severities[judge.ID(id)] = judge.Severity(severity)
	}
	for _, w := range o.Waivers {
		options.Waivers = append(options.Waivers, judge.Waiver{Rule: judge.ID(w.Rule), Peer: w.Peer, LSP: w.LSP})
	}
	return options
}
