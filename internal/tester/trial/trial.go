package trial

import (
	"time"

	"github.com/pcepdump/pcepdump/analyze"
)

// A Trial is one case at work. Once it has been skipped or given up it sends nothing
// more, and its methods return harmless values, so a case checks no error.
type Trial struct {
	run     *run
	outcome *Outcome
	number  int
	// firstFrame is the latest before the case.
	firstFrame int
	observed   *observation
}

// TestsPCC reports that the device is a router, and the tester plays its PCE.
func (t *Trial) TestsPCC() bool { return t.run.Device == analyze.PCC }

// Device returns the device's Open.
func (t *Trial) Device() Offer { return t.run.theirs }

// Analysis returns the judge's options.
func (t *Trial) Analysis() analyze.Options { return t.run.Analysis }

// Need skips the case unless the device announces the features.
func (t *Trial) Need(features ...Feature) {
	for _, feature := range features {
		t.SkipUnless(feature.In(t.run.theirs), "The device does not announce "+feature.Name+".")
	}
}

// SkipUnless skips the case, for the reason, if the condition does not hold.
func (t *Trial) SkipUnless(condition bool, reason string) {
	if !condition {
		t.run.log.giveUp(Skipped, reason)
	}
}

// Going reports that the case goes on.
func (t *Trial) Going() bool {
	if t.run.ctx.Err() != nil {
		t.run.log.giveUp(Inconclusive, interrupted)
	}
	return t.run.log.status == ""
}

func (t *Trial) session() *session { return t.run.session }

// ProvokeWithOpen provokes with the tester's Open on a new connection, after the edit.
func (t *Trial) ProvokeWithOpen(edit func(Offer)) {
	t.Connect()
	t.Provoke(t.Open(edit))
}

// Provoke sends the message that the case is about, and watches what the device does.
// Several entries share one message.
func (t *Trial) Provoke(entries ...*Entry) {
	r := t.run
	if entries[0].instantiates() && t.outcome.Case.Breaks != "" && !r.createsLSPs {
		r.log.giveUp(Inconclusive, noPlainLSP) // any refusal would then be right
	}
	if t.begin() {
		t.observed = t.session().observe(t.outcome.Case, entries)
	}
}

// KeepSilent provokes by sending nothing but Keepalives, if the session is up, for that long and then the answer window.
func (t *Trial) KeepSilent(length time.Duration) {
	if t.begin() {
		t.observed = t.session().observeSilence(length)
	}
}

func (t *Trial) begin() bool {
	if t.Going() {
		if t.session().drain(); t.session().over {
			t.run.log.giveUp(Inconclusive, "The session ended during the set-up.")
		} else if t.run.OnProvoke != nil {
			t.run.OnProvoke(t.outcome.Case)
		}
	}
	return t.Going()
}
