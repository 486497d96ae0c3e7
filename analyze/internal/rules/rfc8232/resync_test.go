package rfc8232_test

import (
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// startAtVersion opens a session with LSP-DB versions, and synchronizes no LSP.
func startAtVersion(x *Exchange, version uint64) {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion))
	x.Establish(open, open)
	x.PCCSends(pcep.Report(pcep.LSP(0, 0, pcep.Identifiers("0.0.0.0", "0.0.0.0", 0, 0), pcep.DBVersion(version)), pcep.ERO()))
	x.PastGrace()
}

func atVersion(n uint32, version uint64) pcep.Message {
	return WithTLVs(LSP(n), pcep.DBVersion(version)).Report(0)
}

// resynchronize synchronizes LSP(1), and has the PCE ask for all LSPs again with SRP-ID 1.
func resynchronize(x *Exchange, path pcep.Object, earns ...Expectation) {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanTriggerResync))
	x.Establish(open, open)
	x.Sync(LSP(1))
	x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), path), earns...)
}

func resyncPairs() []Pair {
	named := func(id string) pcep.Message { return pcep.Open(Stateful(), pcep.SpeakerID(id)) }
	return []Pair{
		{Rule: "db-version-decreased", Fires: func(x *Exchange) {
			startAtVersion(x, 9)
			x.PCCSends(atVersion(1, 8), Warning("db-version-decreased"))
		}, NearMiss: func(x *Exchange) {
			startAtVersion(x, 1<<64-2)
			x.PCCSends(atVersion(1, 1))
		}},
		{Rule: "db-version-unchanged", Fires: func(x *Exchange) {
			startAtVersion(x, 9)
			x.PCCSends(atVersion(1, 9), Note("db-version-unchanged"))
		}, NearMiss: func(x *Exchange) {
			startAtVersion(x, 9)
			x.PCCSends(pcep.Batch(atVersion(1, 11), atVersion(2, 11)))
		}},
		{Rule: "speaker-id-empty", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(named(""), Warning("speaker-id-empty"))
		}, NearMiss: func(x *Exchange) {
			x.Establish(named("a"), PCEOpen())
		}},
		{Rule: "speaker-id-duplicate", Fires: func(x *Exchange) {
			x.Establish(named("edge"), named("core"))
			x.Session = x.Connect(Elsewhere, Controller)
			x.PCCSends(named("edge"), Note("speaker-id-duplicate"))
			x.PCESends(PCErr(20, 7), Rightly())
		}, NearMiss: func(x *Exchange) {
			x.Establish(named("edge"), named("core"))
			x.Session = x.Connect(Elsewhere, Controller)
			x.Open(named("other edge"), named("core"))
		}},
		{Rule: "sync-trigger-form", Fires: func(x *Exchange) {
			resynchronize(x, ERO(1), Note("sync-trigger-form"))
		}, NearMiss: func(x *Exchange) {
			resynchronize(x, pcep.ERO())
		}},
		{Rule: "resync-srp-id-missing", Fires: func(x *Exchange) {
			resynchronize(x, pcep.ERO())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(0), Note("resync-srp-id-missing"))
		}, NearMiss: func(x *Exchange) {
			resynchronize(x, pcep.ERO())
			x.PCCSends(LSP(1).With(pcep.Sync).Report(1))
		}},
	}
}
