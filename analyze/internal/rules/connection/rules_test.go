package connection_test

import (
	"testing"
	"time"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// The pairs of the rules that cite RFC 5440 are with that document's.
func TestRules(t *testing.T) {
	Rules(t, "RFC 9293",
		Pair{Rule: "connection-refused", Fires: func(x *Exchange) {
			first := x.Refuse(Router, Controller)
			x.Silence(time.Second)
			x.Refuse(Router+":50000", Controller)
			x.Start()
			x.Earn(x.PCE, first, Warning("connection-refused").Times(2).Saying("2 times in all, the last 1 s after", "later attempt was accepted"))
		}, NearMiss: func(x *Exchange) { x.Start() }},
		Pair{Rule: "connection-unanswered", Fires: func(x *Exchange) {
			x.Miss(x.Dial)
			x.Earn(x.PCE, x.Unanswered(Router, Controller, reassembly.TCPAO), Warning("connection-unanswered").Times(4).Saying("signed with TCP-AO"))
		}, NearMiss: func(x *Exchange) {
			x.Start()
		}},
		Pair{Rule: "connection-to-self", Fires: func(x *Exchange) {
			x.Miss(x.Dial)
			self := x.PCC.Address
			x.Add(reassembly.Segment{Src: self, Dst: self, Flags: reassembly.SYN})
			x.Add(reassembly.Segment{Src: self, Dst: self, Ack: 1, Flags: reassembly.SYN | reassembly.ACK})
			x.Earn(x.PCC, x.Add(reassembly.Segment{Src: self, Dst: self, Seq: 1, Ack: 1, Flags: reassembly.ACK, Payload: PCCOpen()}), Warning("connection-to-self"))
		}, NearMiss: func(x *Exchange) {
			x.Session = x.Connect(Router+":50000", Router)
			x.Open(PCCOpen(), PCEOpen())
		}},
		Pair{Rule: "connection-stalled", Fires: func(x *Exchange) {
			x.Start()
			x.Earn(x.PCE, x.PCE.ShutWindow(), Warning("connection-stalled"))
			x.Wait(5 * time.Minute)
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCE.ShutWindow()
			x.Wait(29 * time.Second)
			x.PCE.OpenWindow()
			x.PastWindow()
		}},
		Pair{Rule: "connection-black-hole", Fires: func(x *Exchange) {
			x.Start()
			x.PCC.BlackHole(x.PCC, 100*time.Second, manyReports()...)
			blameNetwork(x, x.PCC, "1448 bytes", "MTU")
		}, NearMiss: func(x *Exchange) {
			x.Start()
			x.PCC.BlackHole(x.PCC, 20*time.Second, manyReports()...)
			x.PCC.Unblock()
			x.PastWindow()
		}},
	)
}

func manyReports() (reports []pcep.Message) {
	for n := range uint32(20) {
		reports = append(reports, Kept(n+10).Report(0))
	}
	return reports
}

func blameNetwork(x *Exchange, sender *fixtures.Peer, words ...string) {
	x.Earn(sender, 0, Warning("connection-black-hole").Somewhere().Saying(words...))
}
