package trial

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/link"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

const (
	interrupted = "The run was interrupted."
	noPlainLSP  = "The router does not create even a plain LSP. Give it a --destination and a --hop that it can use, and allow PCE-initiated LSPs."
)

// A run is the tester's knowledge of one device.
type run struct {
	Options
	ctx      context.Context
	network  link.Network
	recorder *record.Recorder
	buffer   []byte
	lastTick time.Time
	remarks  []string

	// session is the latest, which may be over.
	session *session
	log     *log
	// theirs is the device's first Open, and headEnd the address of whoever plays the router.
	theirs  Offer
	headEnd netip.Addr
	timers  timers
	// These say how the device took plain requests before any case.
	probeAnswered, createsLSPs, findsPath bool
	proven                                map[dissect.SetupType]bool
	refuses                               map[dissect.ErrorCode]bool
	// pace is the longest that it took over one of those.
	pace time.Duration
	// lastSent names what the device last got, and gone says why no case can run any more.
	lastSent, gone string

	sessions, serial int
	version          uint64 // of the tester's LSP database
	created          map[string]bool
	// left lists the tester's LSPs after the last clean-up, and unswept says that it may have made more since.
	left    []*LSP
	unswept bool
}

// Run tries the cases in order. When ctx ends it still removes its LSPs. The error is that of Options.Save.
func Run(ctx context.Context, network link.Network, options Options, cases []*Case) (*Result, error) {
	r := &run{
		Options: options, ctx: ctx, network: network, buffer: make([]byte, 1<<16), log: &log{},
		recorder: record.New(record.Options{Analysis: options.Analysis, DeviceConnects: options.Device == analyze.PCC, Save: options.Save}),
		timers:   shortTimers(options.Analysis.AnswerWindow), created: map[string]bool{},
		proven: map[dissect.SetupType]bool{}, refuses: map[dissect.ErrorCode]bool{},
	}
	result := &Result{Device: r.Device, Address: r.Address, Started: network.Now()}
	r.meet()
	var trials []*Trial
	for number, c := range cases {
		t := r.try(number, c)
		trials, result.Outcomes = append(trials, t), append(result.Outcomes, t.outcome)
		if r.OnOutcome != nil {
			r.OnOutcome(t.outcome)
		}
	}
	r.finish()
	var err error
	result.Analysis, err = r.recorder.Finish(network.Now())
	for _, t := range trials {
		t.grade()
	}
	result.Remarks, result.Took = r.remarks, r.since(result.Started)
	return result, err
}

func (r *run) try(number int, c *Case) *Trial {
	start := r.network.Now()
	t := &Trial{run: r, number: number, outcome: &Outcome{Case: c}}
	r.log = &log{}
	if r.usable() && (r.session.over || r.session.hasSeen(c.Breaks)) { // the analyzer tells some faults only once in a session
		r.renew()
	}
	r.log, t.firstFrame = &log{}, r.recorder.Frames()
	if r.gone != "" {
		r.log.giveUp(Inconclusive, r.gone)
	}
	if t.Going() {
		c.Run(t)
	}
	if !t.Going() {
		t.outcome.Status, t.outcome.Reason, t.observed = r.log.status, r.log.reason, nil
	}
	t.outcome.Ladder = r.log.steps
	if t.grade(); r.recorder.Frames() > t.firstFrame && r.usable() {
		r.lastSent = c.Name
		settled := t.outcome.Status == Passed || t.outcome.Status == Skipped
		if !r.tidy(settled) && t.observed != nil {
			t.observed.reaction = Gone
			t.grade()
		}
	}
	t.outcome.Took = r.since(start)
	return t
}

func (r *run) usable() bool { return r.gone == "" && r.ctx.Err() == nil }

// tidy leaves a session that is up and has no LSP of the tester's. It reports whether the device came by itself.
// A router may be slow to reconnect, so its session is kept where nothing odd has happened on it.
func (r *run) tidy(settled bool) bool {
	r.log = &log{}
	if s := r.session; settled && r.Device == analyze.PCC && s.standard && !s.deaf {
		s.awaitHangUp()
		if s.removeOurLSPs(); !s.over {
			return true
		}
	}
	return r.renew()
}

// renew opens a session as usual, with the help of Options.Recover if need be. It reports whether that was not needed.
func (r *run) renew() bool {
	err := r.openUsual()
	if err == nil || r.ctx.Err() != nil {
		return true
	}
	trouble := fmt.Sprintf("No session came about with %s within %s: %s.", r.Address, r.ConnectTimeout, err) + r.connectionAdvice()
	if r.lastSent != "" {
		trouble = fmt.Sprintf("The device stopped taking sessions after %s: %s.", r.lastSent, err)
	}
	if r.Recover != nil && r.lastSent != "" {
		if err = r.Recover(); err == nil {
			err = r.openUsual()
		}
		if err == nil {
			r.remark(trouble + " --recover brought it back.")
			return false
		}
		trouble += " --recover did not help: " + err.Error() + "."
	}
	r.gone = trouble
	r.remark(trouble)
	return false
}

func (r *run) connectionAdvice() string {
	if r.Device == analyze.PCC {
		return " Check that it has the address of --listen as its PCE, and any key of --tcp-md5. A router that has tried for long may need a longer --connect-timeout."
	}
	return " Check that it takes a session from this machine, with any key of --tcp-md5."
}

func (r *run) openUsual() error {
	s, err := r.open(nil)
	if err == nil {
		if s.synchronize(); !s.lsps.synchronized && !s.over && Stateful.In(s.theirs) && r.ctx.Err() == nil {
			s.lsps.synchronized = true
			r.remark("The router does not end its synchronization, so the tester goes on when it falls silent.")
		}
		s.removeOurLSPs()
	}
	return err
}

func (s *session) hasSeen(rule analyze.RuleID) bool {
	return slices.ContainsFunc(s.run.recorder.Findings[s.firstFinding:], func(f record.Finding) bool { return f.Rule.ID == rule })
}

func (r *run) window() time.Duration { return r.Analysis.AnswerWindow }

// usualWait is how long an answer of this device takes at most, as a rule. A probe that is sent
// sooner waits behind the provocation, and may be taken for what a PCErr refuses.
func (r *run) usualWait() time.Duration { return max(probeAfter, min(2*r.pace, r.window())) }

func (r *run) since(t time.Time) time.Duration { return r.network.Now().Sub(t) }

func (r *run) remark(text string) {
	if !slices.Contains(r.remarks, text) {
		r.remarks = append(r.remarks, text)
	}
}

// tick moves the analyzer's clock a few times a second.
func (r *run) tick(now time.Time) {
	if now.Sub(r.lastTick) >= overdue/2 {
		r.lastTick = now
		r.recorder.Tick(now)
	}
}
