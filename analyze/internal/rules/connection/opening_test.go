package connection_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestRefusalBesideASilentSession(t *testing.T) {
	refuseAnotherPort := func(x *Exchange) { x.Refuse(Router+":50000", Controller) }
	losePCC := func(d time.Duration) Script {
		return func(x *Exchange) {
			x.Establish(pcep.Open(), pcep.RawMessage(1, pcep.OpenObject(10, 40, 1)))
			x.PCE.BlackHole(x.PCE, 20*time.Second, pcep.Keepalive())
			x.Silence(d)
		}
	}
	blind := func(x *Exchange) { x.Blind(reassembly.LinkDown, func() { x.Wait(200 * time.Second) }) }
	checkStories(t,
		story{name: "the PCE's Keepalives are stuck", script: then(losePCC(time.Minute), refuseAnotherPort)},
		story{name: "until the PCC's dead timer runs out", script: then(losePCC(3*time.Minute), refuseAnotherPort),
			want: "connection-refused pce 1, session-dead-timer pcc 1"},
		story{name: "the capture was blind", script: then(start, blind, refuseAnotherPort)},
	)
}

func TestStartTLSBeforeTheSession(t *testing.T) {
	meetOpen := func(x *Exchange) { x.Dial(); x.Cross(pcep.StartTLS(), PCEOpen()) }
	pause := func(x *Exchange) { x.Silence(20 * time.Second) }
	hangUp := func(x *Exchange) { x.PCC.Finish() }
	checkStories(t,
		story{name: "a PCE without PCEPS ignores it", script: then(meetOpen, longSilence),
			want: "session-never-up pce 1", neverUp: true, says: "did not answer StartTLS"},
		story{name: "the PCC tires of that", script: then(meetOpen, pause, hangUp), want: "session-never-up pce 1", neverUp: true},
		story{name: "the PCC does not wait", script: then(meetOpen, hangUp), want: "session-never-up pcc 1", neverUp: true},
		story{name: "a PCE of PCEPS alone must refuse an Open", want: "open-unanswered pce 1",
			script: then(func(x *Exchange) { x.Dial(); x.Cross(PCCOpen(), pcep.StartTLS()) }, longSilence)},
		story{name: "the handshake is due only after the later StartTLS", want: "session-never-up pce 1", neverUp: true,
			script: then(func(x *Exchange) { x.Dial(); x.PCE.Send(pcep.StartTLS()) }, pause, func(x *Exchange) { x.PCC.Send(pcep.StartTLS()); x.PCE.Finish() })},
		story{name: "it does not stand for the Open", want: "session-open-first pcc 1",
			script: then(meetOpen, func(x *Exchange) { x.PCC.Send(pcep.Keepalive()) })},
	)
}

func TestRefusalsAreNoFlaps(t *testing.T) {
	refuseWith := func(errorType, value uint8) Script {
		return repeat(3, time.Second, func(x *Exchange) {
			x.Dial()
			x.Cross(PCCOpen(), PCEOpen())
			x.PCC.Send(pcep.Keepalive(), pcep.EndOfSync())
			x.PCE.Send(PCErr(errorType, value))
			x.PCE.Finish()
		})
	}
	complain := then(func(x *Exchange) { x.PCE.Send(PCErr(19, 7), pcep.Keepalive()) }, closeInOrder)
	revoke := func(x *Exchange) { x.Start(Created(1)); x.PCC.Send(Orphan(1).Report(0)) }
	checkStories(t,
		story{name: "a second session", script: refuseWith(9, 0)},
		story{name: "a SPEAKER-ENTITY-ID that is in use", script: refuseWith(20, 7)},
		story{name: "a code that refuses no session", script: refuseWith(5, 1), want: "session-flapping pce 3"},
		story{name: "a Keepalive between 19/7 and the Close", script: repeat(3, time.Second, then(revoke, complain)),
			want: "initiate-delegation-revoked pcc 1, initiate-delegation-revoked pcc 1, initiate-delegation-revoked pcc 1"},
		story{name: "19/7 without a fault", script: repeat(3, time.Second, then(start, complain)), want: "session-flapping pce 3"},
	)
}
