package trial_test

import (
	"context"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/link"
	"github.com/pcepdump/pcepdump/internal/tester/standin"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// manners are ways in which a router differs from the stand-in.
type manners struct {
	// takes says how long it works on a message. It takes one at a time.
	takes func(*dissect.Message) time.Duration
	// hangsUp makes it close the connection after each PCErr, and drops makes it ignore a message.
	hangsUp bool
	drops   func(*dissect.Message) bool
}

func (l *lab) Connect(ctx context.Context, deadline time.Time) (link.Conn, error) {
	conn, err := l.Device.Connect(ctx, deadline)
	return &manneredConn{Conn: conn, lab: l}, err
}

type manneredConn struct {
	link.Conn
	lab    *lab
	queue  []queued
	hungUp bool
	// fin is when the tester learns of that.
	fin time.Time
}

type queued struct {
	data []byte
	due  time.Time
}

func (c *manneredConn) Write(data []byte, deadline time.Time) error {
	m := dissect.Decode(data)
	switch {
	case c.hungUp, c.lab.drops != nil && c.lab.drops(m):
		return nil
	case c.lab.takes == nil, m.Type == dissect.MessageOpen, m.Type == dissect.MessageKeepalive, m.Type == dissect.MessagePCRep:
		return c.Conn.Write(data, deadline)
	}
	start := c.lab.Now()
	if len(c.queue) > 0 {
		start = c.queue[len(c.queue)-1].due
	}
	c.queue = append(c.queue, queued{data, start.Add(c.lab.takes(m))})
	return nil
}

func (c *manneredConn) Read(buffer []byte, deadline time.Time) (int, error) {
	if c.hungUp {
		if c.lab.Sleep(context.Background(), deadline.Sub(c.lab.Now())); deadline.Before(c.fin) {
			return 0, os.ErrDeadlineExceeded
		}
		return 0, io.EOF
	}
	for ; len(c.queue) > 0 && !c.queue[0].due.After(c.lab.Now()); c.queue = c.queue[1:] {
		if err := c.Conn.Write(c.queue[0].data, deadline); err != nil {
			return 0, err
		}
	}
	count, err := c.Conn.Read(buffer, deadline)
	c.hungUp = c.lab.hangsUp && count > 0 && dissect.MessageType(buffer[1]) == dissect.MessagePCErr
	c.fin = c.lab.Now().Add(100 * time.Millisecond)
	return count, err
}

const (
	creation       = "rfc8281/5.3/create"
	unknownMessage = "rfc5440/6.9/unknown-message"
	protectedPair  = "rfc8745/4.2/protected-pair"
)

func TestASlowRouterIsNotBlamedForTheTestersQueue(t *testing.T) {
	const slow = 4 * time.Second // within the timeout, as two are not
	always := func(*dissect.Message) time.Duration { return slow }
	afterTheFirst := func(m *dissect.Message) time.Duration {
		if len(m.Initiations) > 0 && m.Initiations[0].SRP.ID <= 2 {
			return 0
		}
		return slow
	}
	for _, takes := range []func(*dissect.Message) time.Duration{always, afterTheFirst} {
		l := newLab()
		l.takes = takes
		result := l.run(t.Context(), t, creation, eroMissing, protectedPair)
		expect(t, result, trial.Pass, "passed accepted", "passed refused", "passed accepted")
		if left := l.PCC.LSPs(); len(left) != 2 || len(result.Remarks) > 0 {
			t.Errorf("the router is left with %v; remarks: %q", routes(left), result.Remarks)
		}
	}
}

func TestASlowRoutersPCErrComesBeforeTheProbe(t *testing.T) {
	l := newLab()
	l.takes = func(*dissect.Message) time.Duration { return 2 * time.Second }
	for _, step := range l.run(t.Context(), t, "rfc8281/5.1/srp-missing").Outcomes[0].Ladder {
		if step.Purpose == trial.Probe {
			break
		}
		if step.Message != nil && step.Message.Type == dissect.MessagePCErr {
			return
		}
	}
	t.Error("the probe was sent first, so a PCErr without an SRP could be taken for its answer")
}

func TestAProbeThatEndsTheSessionIsNotSentAgain(t *testing.T) {
	l := newLab()
	l.Device, l.hangsUp = standin.SmallRouter(standin.Everything(routerAddress), testerAddress, 1), true
	expect(t, l.run(t.Context(), t, creation, eroMissing, nameMissing), trial.Pass, "passed accepted", "passed refused", "passed refused")
}

func TestADeviceThatIsRecoveredBeforeAnyCaseIsMetAgain(t *testing.T) {
	l := newLab()
	l.drops = func(m *dissect.Message) bool {
		if m.Type == dissect.MessagePCInitiate {
			l.Inject(standin.Crashes)
			l.drops = nil
		}
		return false
	}
	l.options.Recover = func() error { l.Restart(); return nil }
	expect(t, l.run(t.Context(), t, eroMissing), trial.Pass, "passed refused")
}

func TestNoRoomForTheSetUpIsNoLackOfTheFeature(t *testing.T) {
	l := newLab()
	l.Device = standin.SmallRouter(standin.Everything(routerAddress), testerAddress, 1)
	result := l.run(t.Context(), t, "rfc8745/4.5/second-protection")
	if expect(t, result, trial.NoVerdict, "inconclusive"); !strings.Contains(result.Outcomes[0].Reason, "no room") {
		t.Errorf("the reason is %q", result.Outcomes[0].Reason)
	}
}

func TestSilenceWithoutAProbeIsNoPass(t *testing.T) {
	l := newLab()
	l.drops = func(m *dissect.Message) bool {
		return m.Type != dissect.MessageOpen && m.Type != dissect.MessageKeepalive
	}
	expect(t, l.run(t.Context(), t, unknownMessage), trial.NoVerdict, "skipped ignored")
}

func TestTheOrphansOfAKilledRunAreRemoved(t *testing.T) {
	l := newLab()
	l.faults[deletion] = standin.Crashes
	l.run(t.Context(), t, deletion)
	l.Sleep(t.Context(), 2*time.Minute)
	if lsps := l.PCC.LSPs(); len(lsps) != 3 || !lsps[2].Orphan {
		t.Fatalf("the first run leaves no orphan: %v", routes(lsps))
	}
	l.Restart()
	if l.run(t.Context(), t, creation); len(l.PCC.LSPs()) != 2 {
		t.Errorf("the router is left with %v", routes(l.PCC.LSPs()))
	}
}
