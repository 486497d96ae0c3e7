package rfc9604_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestWhoIsBlamed(t *testing.T) {
	down := bound(1).With(pcep.Create).Without(pcep.Up)
	Scenarios(t, []Scenario{
		{Name: "a value that was accepted and not reported is replaced", Script: func(x *Exchange) {
			startBinding(x)
			x.PCESends(bound(1, label(24001)).Initiate(2))
			x.PCCSends(down.Report(2))
			x.PastWindow()
			x.PCESends(bound(1, unbind(label(24001)), label(24002)).Update(3))
			x.PCCSends(down.Report(3))
			x.PastWindow()
		}},
		{Name: "a value is replaced whose update a later answer acknowledged", Script: func(x *Exchange) {
			startBinding(x, bound(1))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCESends(bound(1).Update(3))
			x.PCCSends(bound(1).Report(3))
			x.PastGrace()
			x.PCESends(bound(1, unbind(label(24001)), label(24002)).Update(4))
			x.PCCSends(bound(1, label(24002)).Report(4))
			x.PastWindow()
		}},
		{Name: "a value that was refused is withdrawn", Script: func(x *Exchange) {
			startBinding(x, bound(1))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCCSends(Refusal(2, 32, 2), Rightly())
			x.PastGrace()
			x.PCESends(bound(1, unbind(label(24001))).Update(3), Fault("binding-removal-invalid"))
			x.PCCSends(Refusal(3, 32, 4), Rightly())
			x.PastWindow()
		}},
		{Name: "one refusal rejects the whole message", Script: func(x *Exchange) {
			startBinding(x, bound(1), bound(2))
			x.PCESends(pcep.Batch(bound(1, label(24001)).Update(2), bound(2).Update(3)))
			x.PCCSends(Refusal(2, 32, 2), Rightly())
			x.PastWindow()
		}},
		{Name: "one refusal does for two faulty requests", Script: func(x *Exchange) {
			startBinding(x)
			x.PCESends(pcep.Batch(bound(1, label(3)).Initiate(2), bound(2, label(4)).Initiate(3)), Fault("binding-label-reserved"), Fault("binding-label-reserved"))
			x.PCCSends(Refusal(2, 32, 1), Rightly())
			x.PastWindow()
		}},
		{Name: "the update fails after its first answer", Script: func(x *Exchange) {
			startBinding(x, bound(1))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCCSends(bound(1).Report(2))
			x.PCCSends(bound(1, pcep.LSPError(8)).Report(2))
			x.PastWindow()
		}},
		{Name: "a value that was never asked for is withdrawn", Script: func(x *Exchange) {
			startBinding(x)
			x.PCESends(bound(1, label(24001)).Initiate(2))
			x.PCCSends(down.Report(2))
			x.PastGrace()
			x.PCESends(bound(1, unbind(label(24002))).Update(3), Fault("binding-removal-invalid"))
			x.PCCSends(Refusal(3, 32, 4), Rightly())
			x.PastWindow()
		}},
		{Name: "a refusal rejects no other message", Script: func(x *Exchange) {
			startBinding(x, bound(1), bound(2))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCESends(bound(2).Update(3), Warning("update-unanswered").ByReceiver())
			x.PCCSends(Refusal(2, 32, 2), Rightly())
			x.PastWindow()
		}},
	}...)
}

func TestWithdrawalInRejectedReport(t *testing.T) {
	again := bound(1, unbind(label(24001)), label(24002)).Update(2)
	Scenarios(t, Scenario{Name: "the PCE still holds the value", Script: func(x *Exchange) {
		startBinding(x, bound(1, label(24001)))
		x.PCCSends(bound(1, unbind(label(24001)), label(3)).Report(0), Fault("binding-label-reserved"))
		x.PCESends(PCErr(10, 2), Rightly())
		x.PastGrace()
		x.PCESends(again)
	}}, Scenario{Name: "it does not if it accepted the report", Script: func(x *Exchange) {
		startBinding(x, bound(1, label(24001)))
		x.PCCSends(bound(1, unbind(label(24001)), label(24003)).Report(0))
		x.PastGrace()
		x.PCESends(again, Fault("binding-removal-invalid"))
	}})
}

func TestReachOfRefusal(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "an invalid structure rejects the whole message", Script: func(x *Exchange) {
			startBinding(x, bound(1), bound(2))
			x.PCESends(pcep.Batch(bound(2).Update(2), bound(1, structured(16)).Update(3)))
			x.PCCSends(Refusal(3, 10, 37), Rightly())
			x.PastWindow()
		}},
		{Name: "one for another LSP refuses no value", Script: func(x *Exchange) {
			startBinding(x, bound(1), bound(2))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCESends(bound(2).Update(3))
			x.PCESends(bound(1).Update(4))
			x.PCCSends(Refusal(3, 24, 2), Rightly())
			x.PCCSends(bound(1).Report(4))
			x.PastGrace()
			x.PCESends(bound(1, unbind(label(24001)), label(24002)).Update(5))
		}},
		{Name: "nor does it excuse a missing one", Script: func(x *Exchange) {
			startBinding(x, bound(1), bound(2))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCCSends(bound(1).Report(2), Warning("binding-not-allocated"))
			x.PCESends(bound(2).Update(3))
			x.PCCSends(Refusal(3, 24, 2), Rightly())
			x.PastWindow()
		}},
		{Name: "one that follows the confirmation does", Script: func(x *Exchange) {
			startBinding(x, bound(1))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCCSends(bound(1).Report(2))
			x.PCCSends(Refusal(2, 24, 2), Rightly())
			x.PastWindow()
		}},
	}...)
}

func TestRequestedValueStands(t *testing.T) {
	replaced := bound(1, unbind(label(24001)), label(24002))
	afterRefusalOf := func(other pcep.Tunnel, errorType uint8) Script {
		return func(x *Exchange) {
			startBinding(x, bound(1), bound(2))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCESends(bound(1).Update(3))
			x.PCCSends(bound(1).Report(3))
			x.PCESends(other.Update(4))
			x.PCCSends(Refusal(4, errorType, 2), Rightly())
			x.PastGrace()
			x.PCESends(replaced.Update(5))
		}
	}
	synchronized := func(lsp pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Start(lsp)
			x.PastGrace()
			x.PCESends(replaced.Update(1), earns...)
		}
	}
	Scenarios(t, []Scenario{
		{Name: "a later update is refused", Script: afterRefusalOf(bound(1), 24)},
		{Name: "the binding of another LSP is refused", Script: afterRefusalOf(bound(2, label(24005)), 32)},
		{Name: "its own message is rejected", Script: func(x *Exchange) {
			startBinding(x, bound(1), bound(2))
			x.PCESends(pcep.Batch(bound(1, label(24001)).Update(2), bound(2, label(24005)).Update(3)))
			x.PCCSends(Refusal(3, 32, 2), Rightly())
			x.PCESends(bound(1).Update(4))
			x.PCCSends(bound(1).Report(4))
			x.PastGrace()
			x.PCESends(replaced.Update(5), Fault("binding-removal-invalid"))
		}},
		{Name: "an earlier session asked for it, and the LSP is down", Script: synchronized(bound(1).Without(pcep.Up))},
		{Name: "it asked when it created the LSP", Script: synchronized(bound(1).With(pcep.Create).Without(pcep.Up))},
		{Name: "an LSP that is up would have reported it", Script: synchronized(bound(1), Fault("binding-removal-invalid"))},
	}...)
}

func TestAnswerWithoutBinding(t *testing.T) {
	then := func(next Script, earns ...Expectation) Script {
		return func(x *Exchange) {
			startBinding(x, WithTLVs(LSP(1), label(24000)), bound(2))
			x.PCESends(WithTLVs(LSP(1), unbind(label(24000)), label(24001)).Update(2))
			x.PCCSends(LSP(1).Report(2), earns...)
			next(x)
			x.PastWindow()
		}
	}
	reports := func(lsp pcep.Tunnel) Script { return func(x *Exchange) { x.PCCSends(lsp.Report(0)) } }
	missing := Warning("binding-not-allocated")
	Scenarios(t, []Scenario{
		{Name: "the new path is still being signalled", Script: then(reports(LSP(1).Resignalled().Without(pcep.Up).With(pcep.GoingUp)))},
		{Name: "the new path is up", Script: then(reports(LSP(1).Resignalled()), missing)},
		{Name: "the old value gives way to a third", Script: then(reports(WithTLVs(LSP(1), unbind(label(24000)), label(24777))), missing)},
		{Name: "the value comes and goes", Script: then(func(x *Exchange) {
			x.PCCSends(WithTLVs(LSP(1), label(24001)).Report(0))
			x.PCCSends(WithTLVs(LSP(1), unbind(label(24001))).Report(0))
		})},
		{Name: "the binding of another LSP is refused", Script: then(func(x *Exchange) {
			x.PCESends(bound(2, label(24005)).Update(3))
			x.PCCSends(Refusal(3, 32, 2), Rightly())
		}, missing)},
	}...)
}

func TestLaterUpdateWithoutBinding(t *testing.T) {
	ownValueIn := func(srpID uint32, earns ...Expectation) Script {
		return func(x *Exchange) {
			startBinding(x, bound(1).Without(pcep.Up))
			x.PCESends(bound(1, label(24001)).Update(2))
			x.PCCSends(bound(1).Without(pcep.Up).Report(2), earns...)
			if srpID != 0 {
				x.PCESends(bound(1).Update(srpID))
			}
			x.PCCSends(bound(1, label(24777)).Report(srpID))
			x.PastWindow()
		}
	}
	Scenarios(t,
		Scenario{Name: "it leaves the value to the PCC", Script: ownValueIn(3)},
		Scenario{Name: "without one the request stands", Script: ownValueIn(0, Warning("binding-not-allocated"))},
	)
}

func TestWithdrawalOfVendorBinding(t *testing.T) {
	Scenarios(t, Scenario{Name: "it crosses the report that leaves the value out", Script: func(x *Exchange) {
		x.Start()
		x.PCCSends(bound(1, pcepext.EarlyBinding(65505, 24001)).Report(0), Note("private-code-point"))
		x.PastGrace()
		x.Cross(bound(1).Report(0), bound(1, unbind(label(24001))).Update(1))
	}})
}
