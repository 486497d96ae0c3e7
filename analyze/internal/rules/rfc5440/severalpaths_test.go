package rfc5440_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestSeveralPathsAreInOrder(t *testing.T) {
	first, second := pcepext.PathAttrib(1, 0, pcepext.Weight(3)), pcepext.PathAttrib(2, 0)
	leaves, up := pcepext.Leaves(pcepext.ReoptimizableLeaves, Router, Tail), pcepext.S2LS(pcep.Up)
	for want, messages := range map[bool][]pcep.Message{
		false: {
			pcep.Report(LSPObject(1), first, ERO(1), second, ERO(2), pcep.Bandwidth(1), first, RRO(1), second, RRO(2), pcep.LSPA(7, 7)),
			pcep.Report(pcep.LSP(1, pcepext.P2MP), leaves, up, ERO(1), leaves, up, ERO(2), leaves, up, RRO(1)),
			pcep.Request(pcep.RP(1, 0), EndPoints(), first, RRO(1), second, RRO(2)),
			pcep.Reply(pcep.RP(1, 0), first, ERO(1), second, ERO(2)),
			pcep.Update(pcep.SRP(1), Target(1), first, ERO(1), second, ERO(2), pcep.LSPA(7, 7)),
			pcep.Initiate(pcep.SRP(1), Target(0), EndPoints(), first, ERO(1), second, ERO(2), PPAG()),
		},
		true: {pcep.Update(pcep.SRP(1), Target(1), ERO(1), ERO(2))},
	} {
		for _, m := range messages {
			x := Script(func(x *Exchange) {
				x.Start(LSP(1))
				if m[1] == 3 || m[1] == 10 { // PCReq, PCRpt
					x.PCCSends(m)
				} else {
					x.PCESends(m)
				}
			}).Play()
			blamed := false
			for _, finding := range Judge(x.Segments(), x.Options).Findings {
				switch finding.Rule.ID {
				case "object-order", "object-foreign", "message-malformed":
					blamed = true
				}
			}
			if blamed != want {
				t.Errorf("%x: its objects are blamed: %t, want %t", m, blamed, want)
			}
		}
	}
}
