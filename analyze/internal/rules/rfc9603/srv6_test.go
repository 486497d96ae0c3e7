package rfc9603_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const (
	sidA, sidB, sidC, sidD, sidE = "2001:db8:a::", "2001:db8:b::", "2001:db8:c::", "2001:db8:d::", "2001:db8:e::"
	node                         = "2001:db8::9"
	segmentsLeft, headEncaps     = 41, 44
	noSID, noNAI, structured     = 1, 2, 4
)

func open(flags uint16, msds ...uint8) pcep.Message {
	return pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 3}, pcepext.SRv6Capability(flags, msds...)))
}

func openWithMPLS(srFlags, depth uint8) pcep.Message {
	return pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 1, 3}, pcep.SRCapability(srFlags, depth), pcepext.SRv6Capability(0)))
}

func via(hops ...pcep.Subobject) pcep.Tunnel { return withSetup(3, hops...) }

func withSetup(setup uint8, hops ...pcep.Subobject) pcep.Tunnel {
	t := LSP(1).Via(hops...)
	t.SetupType = setup
	return t
}

func sids(list ...string) pcep.Tunnel { return via(pcepext.SIDs(list...)...) }

func sid(address string) pcep.Subobject { return pcepext.SIDs(address)[0] }

func emptyHop() pcep.Subobject { return pcepext.SRv6{}.Hop() }

func nodeOnly() pcep.Subobject { return pcepext.SRv6{Local: node}.Hop() }

func ipHop() pcep.Subobject { return pcep.Hops(Tail)[0] }

func structure(argument uint8) pcep.Subobject {
	return pcepext.SRv6{SID: sidA, Behavior: 1, Structure: pcepext.Structure{32, 16, 16, argument}}.Hop()
}

// start opens a session whose PCC can push three SIDs, and has one SRv6 LSP.
func start(x *Exchange) {
	x.Establish(open(0, headEncaps, 3, segmentsLeft, 8), open(0))
	x.Sync(sids(sidE))
}

// recorded is a report with a sound ERO and these hops in its RRO.
func recorded(hops ...pcep.Subobject) pcep.Message {
	return pcep.Report(pcep.SRP(0, pcep.SetupType(3)), LSPObject(1), pcep.ERO(sid(sidE)), pcep.RRO(hops...))
}

func pathRequest(objects ...pcep.Object) pcep.Message {
	return pcep.Request(append([]pcep.Object{pcep.RP(1, 0, pcep.SetupType(3)), EndPoints()}, objects...)...)
}

// updates is an update along the hops, which earns the findings.
func updates(hops []pcep.Subobject, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x)
		x.PCESends(via(hops...).Update(1), earns...)
	}
}

// refused goes on from a script whose last message is update 1.
func refused(script Script, errorType, value uint8, earns Expectation) Script {
	return func(x *Exchange) {
		script(x)
		x.PCCSends(Refusal(1, errorType, value), earns)
		x.PastWindow()
	}
}

func route(hops ...pcep.Subobject) []pcep.Subobject { return hops }

func TestCapability(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "a missing sub-TLV is one finding, and no PCErr is demanded", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 3})), Warning("srv6-capability-missing"))
			x.PCESends(open(0))
			x.PCCSends(pcep.Keepalive())
			x.PCESends(pcep.Keepalive())
			x.Sync(sids(sidA))
			x.PastWindow()
		}},
		{Name: "10/34 to an Open that has the sub-TLV", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(open(0))
			x.PCESends(PCErr(10, 34), Fault("error-unfounded"))
		}},
		{Name: "10/34 must end the session", Script: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 3})), Warning("srv6-capability-missing"))
			x.PCESends(open(0))
			x.PCCSends(pcep.Keepalive())
			x.PCESends(PCErr(10, 34), Rightly(), Note("session-kept-after-error"))
			x.PastWindow()
		}},
		{Name: "19/19 to a lawful request", Script: refused(updates(route(sid(sidA))), 19, 19, Fault("error-unfounded"))},
		{Name: "a PCC that leaves SRv6 out of its own Open has one finding", Script: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful()), open(0))
			x.PCCSends(sids(sidA).With(pcep.Sync).Report(0), Warning("srv6-not-negotiated").Saying("PCC's Open"))
		}},
		{Name: "a PCC that lists only other types", Script: func(x *Exchange) {
			x.Establish(PCCOpen(), open(0))
			x.Sync(LSP(1))
			x.PCESends(sids(sidA).Update(1), Fault("pst-unsupported", "21/1"))
			x.PCCSends(Refusal(1, 19, 19), Rightly())
		}},
		{Name: "a late start hides the capability and the depth", Script: func(x *Exchange) {
			x.Miss(func() { start(x) })
			x.PCESends(sids(sidA, sidB, sidC, sidD, sidE).Update(1))
			x.PCCSends(Refusal(1, 10, 40), Blameless())
		}},
		{Name: "a removal needs no setup type", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(Removed(withSetup(0, sid(sidE))).Report(0))
		}},
		{Name: "an update without a setup type, and its report", Script: func(x *Exchange) {
			start(x)
			x.PCESends(withSetup(0, sid(sidA)).Update(1), Fault("srv6-setup-type-wrong", "19/19").Saying("RSVP-TE"), Unanswered("19/19"))
			x.PCCSends(withSetup(0, sid(sidA)).Report(1))
		}},
	}...)
}

func TestDepth(t *testing.T) {
	oneMore, twoMore := pcepext.SIDs(sidA, sidB, sidC, sidD), pcepext.SIDs(sidA, sidB, sidC, sidD, sidE)
	tooDeep := Warning("srv6-msd-exceeded").Saying("3")
	micro := pcepext.SRv6{SID: sidA, Behavior: 48, Structure: pcepext.Structure{32, 16, 0, 80}}.Hop()
	Scenarios(t, []Scenario{
		{Name: "the code of SR-MPLS is wrong", Script: refused(updates(oneMore, tooDeep), 10, 3, WrongCode("10/40"))},
		{Name: "one SID more may be carried out", Script: func(x *Exchange) {
			updates(oneMore, tooDeep)(x)
			x.PCCSends(via(oneMore...).Report(1))
		}},
		{Name: "two more may not", Script: func(x *Exchange) {
			updates(twoMore, tooDeep, Unanswered("10/40"))(x)
			x.PCCSends(via(twoMore...).Report(1))
		}},
		{Name: "SIDs that may be compressed", Script: updates(route(micro, micro, micro, micro, micro))},
		{Name: "SIDs that the PCC chooses", Script: func(x *Exchange) {
			x.Establish(open(pcepext.ResolvesNAI, headEncaps, 1, segmentsLeft, 8), open(0))
			x.Sync(sids(sidE))
			byNAI := via(nodeOnly(), nodeOnly(), nodeOnly())
			x.PCESends(byNAI.Update(1))
			x.PCCSends(byNAI.Report(1))
		}},
		{Name: "an MSD of 0 allows one SID", Script: func(x *Exchange) {
			x.Establish(open(0, headEncaps, 0, segmentsLeft, 8), open(0))
			x.Sync(sids(sidE))
			x.PCESends(sids(sidA).Update(1))
			x.PCESends(sids(sidA, sidB).Update(2), Warning("srv6-msd-exceeded").Saying("allows 1"))
		}},
		{Name: "the depth of an MPLS label stack does not bound an SRv6 request", Script: func(x *Exchange) {
			x.Establish(openWithMPLS(0, 2), openWithMPLS(UnlimitedDepth, 0))
			x.Sync()
			x.PCCSends(pathRequest(pcep.Metric(11, MetricBound, 6)))
			x.PCESends(pcep.Reply(pcep.RP(1, 0, pcep.SetupType(3)), pcep.ERO(oneMore...)))
		}},
		{Name: "a reverse path", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pathRequest())
			x.PCESends(pcep.Reply(pcep.RP(1, 0, pcep.SetupType(3)), pcepext.PathAttrib(1, 0), pcep.ERO(sid(sidA)), pcepext.ReversePathAttrib(2, 0), pcep.ERO(twoMore...)),
				Warning("multipath-not-negotiated"))
		}},
	}...)
}

func TestHops(t *testing.T) {
	empty := Fault("srv6-sid-and-nai-absent", "10/42")
	Scenarios(t, []Scenario{
		{Name: "a wrong code", Script: refused(updates(route(emptyHop()), empty), 10, 6, WrongCode("10/42"))},
		{Name: "a report that confirms a faulty route", Script: func(x *Exchange) {
			updates(route(sid(sidA), ipHop()), Fault("srv6-ero-mixed", "10/43"), Unanswered("10/43"))(x)
			x.PCCSends(via(sid(sidA), ipHop()).Report(1))
		}},
		{Name: "an empty hop in an RRO, told once", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(recorded(emptyHop()), Fault("srv6-sid-and-nai-absent", "10/35"))
			x.PCESends(PCErr(10, 35), Rightly())
			x.PCCSends(recorded(emptyHop()))
		}},
		{Name: "the second path of a reply", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pathRequest())
			x.PCESends(pcep.Reply(pcep.RP(1, 0, pcep.SetupType(3)), pcep.ERO(sid(sidA)), pcep.ERO(emptyHop())), empty.Saying("PCRep"))
		}},
		{Name: "the second path of an update, after an empty one", Script: func(x *Exchange) {
			start(x)
			x.PCESends(pcep.Update(pcep.SRP(1, pcep.SetupType(3)), Target(1), pcepext.PathAttrib(1, 0), pcep.ERO(), pcepext.PathAttrib(2, 0), pcep.ERO(emptyHop())),
				empty, Warning("multipath-not-negotiated"))
		}},
		{Name: "the RRO of a path request", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pathRequest(pcep.RRO(sid(sidA), ipHop())), Fault("srv6-rro-mixed", "10/36").Saying("PCReq"))
			x.PCESends(Rejection(1, 10, 36), Rightly())
		}},
		{Name: "a label in an SRv6 path", Script: updates(route(sid(sidA), pcep.Labels(16009)[0]), Fault("srv6-ero-mixed", "10/43", "10/5"))},
		{Name: "an SRv6 SID in an SR-MPLS path", Script: func(x *Exchange) {
			x.Establish(openWithMPLS(0, 5), openWithMPLS(UnlimitedDepth, 0))
			x.Sync(SR(1, 16009))
			x.PCESends(withSetup(1, pcep.Labels(16002)[0], sid(sidA)).Update(1), Fault("sr-ero-mixed", "10/5"))
			x.PCCSends(Refusal(1, 10, 43), Rightly())
		}},
		{Name: "an NAI type without an NAI", Script: updates(route(pcepext.WithFlags(sid(sidA), 2, noNAI)), Warning("srv6-flags-invalid").Saying("NAI type 2"))},
		{Name: "a length that does not match the flags", Script: refused(updates(route(pcepext.WithFlags(sid(sidA), 2, 0)), Fault("message-malformed")), 10, 11, Rightly())},
		{Name: "an unassigned flag", Script: updates(route(pcepext.WithFlags(sid(sidA), 0, 0x800|noNAI)), Warning("reserved-bits"))},
		{Name: "a strict hop's SID is overwritten", Script: func(x *Exchange) {
			updates(route(sid(sidA), sid(sidB)))(x)
			x.PCCSends(sids(sidA, sidC).Report(1), Warning("request-not-carried-out").Saying(sidB, sidC))
			x.PastWindow()
		}},
		{Name: "10/42 to sound hops", Script: refused(updates(route(sid(sidA))), 10, 42, Fault("error-unfounded"))},
		{Name: "10/43 to hops of one kind", Script: refused(updates(route(sid(sidA))), 10, 43, Fault("error-unfounded"))},
		{Name: "10/41 to an NAI type that the PCC may not support", Script: refused(
			updates(route(pcepext.SRv6{SID: sidA, Local: node}.Hop(), emptyHop()), empty), 10, 41, Rightly())},
	}...)
}

func TestRules(t *testing.T) {
	sound := updates(route(sid(sidA), sid(sidB), sid(sidC)))
	resolving := func(hop pcep.Subobject, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Establish(open(pcepext.ResolvesNAI), open(0))
			x.Sync(sids(sidE))
			x.PCESends(via(hop).Update(1), earns...)
		}
	}
	ipv4Node := pcepext.WithFlags(pcepext.SRv6{SID: sidA, Local: Tail}.Hop(), 1, 0)
	Rules(t, "RFC 9603", []Pair{
		{Rule: "srv6-capability-missing", NearMiss: start, Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 3})), Warning("srv6-capability-missing"))
			x.PCESends(PCErr(10, 34), Rightly())
		}},
		{Rule: "srv6-msd-type-invalid", NearMiss: start, Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(open(0, headEncaps, 3, 1, 10), Warning("srv6-msd-type-invalid").Saying("type 1;"))
			x.PCESends(PCErr(1, 1), Rightly())
		}},
		{Rule: "srv6-capability-from-pce", Fires: func(x *Exchange) {
			x.Dial()
			x.PCCSends(open(0))
			x.PCESends(open(0, headEncaps, 8, segmentsLeft, 8), Note("srv6-capability-from-pce").Saying("44", "8"))
			x.PCCSends(pcep.Keepalive())
			x.PCESends(pcep.Keepalive())
			x.Sync()
		}, NearMiss: func(x *Exchange) {
			x.Establish(open(0), open(pcepext.Algorithms))
			x.Sync()
		}},
		{Rule: "srv6-setup-type-wrong", NearMiss: sound, Fires: func(x *Exchange) {
			x.Establish(openWithMPLS(0, 5), openWithMPLS(UnlimitedDepth, 0))
			x.Sync(sids(sidE))
			x.PCESends(withSetup(1, sid(sidA)).Update(1), Fault("srv6-setup-type-wrong", "19/19"))
			x.PCCSends(Refusal(1, 19, 19), Rightly())
		}},
		{Rule: "srv6-setup-type-missing", NearMiss: start, Fires: func(x *Exchange) {
			start(x)
			x.PCCSends(withSetup(0, sid(sidE)).Report(0), Warning("srv6-setup-type-missing"))
			x.PCESends(PCErr(19, 19), Rightly())
		}},
		{Rule: "srv6-not-negotiated", NearMiss: sound, Fires: func(x *Exchange) {
			x.Establish(pcep.Open(Stateful()), open(0))
			x.Sync()
			x.PCESends(sids(sidA).Initiate(1), Warning("srv6-not-negotiated").Saying("PCC's Open"))
			x.PCCSends(Refusal(1, 19, 19), Rightly())
		}},
		{Rule: "srv6-ero-mixed", NearMiss: sound,
			Fires: refused(updates(route(sid(sidA), ipHop()), Fault("srv6-ero-mixed", "10/43").Saying(Tail)), 10, 43, Rightly())},
		{Rule: "srv6-rro-mixed", NearMiss: start, Fires: func(x *Exchange) {
			start(x)
			x.PCCSends(recorded(ipHop(), sid(sidE)), Fault("srv6-rro-mixed", "10/36"))
			x.PCESends(PCErr(10, 36), Rightly())
		}},
		{Rule: "srv6-sid-and-nai-absent", NearMiss: resolving(nodeOnly()),
			Fires: refused(updates(route(emptyHop()), Fault("srv6-sid-and-nai-absent", "10/42")), 10, 42, Rightly())},
		{Rule: "srv6-flags-invalid", NearMiss: resolving(nodeOnly()),
			Fires: refused(resolving(pcepext.WithFlags(nodeOnly(), 2, noSID|structured), Warning("srv6-flags-invalid").Saying("T flag")), 10, 11, Rightly())},
		{Rule: "srv6-nai-type-invalid", NearMiss: updates(route(pcepext.SRv6{SID: sidA, Local: node, Remote: node}.Hop())),
			Fires: refused(updates(route(ipv4Node), Fault("srv6-nai-type-invalid", "10/41").Saying("NAI type 1")), 10, 41, Rightly())},
		{Rule: "srv6-structure-invalid", NearMiss: updates(route(structure(64))),
			Fires: refused(updates(route(structure(200)), Fault("srv6-structure-invalid", "10/37").Saying("264 bits")), 10, 37, Rightly())},
		{Rule: "srv6-nai-not-resolvable", NearMiss: resolving(nodeOnly()),
			Fires: refused(updates(route(nodeOnly()), Warning("srv6-nai-not-resolvable").Saying(node)), 4, 4, Rightly())},
		{Rule: "srv6-msd-exceeded", NearMiss: sound,
			Fires: refused(updates(pcepext.SIDs(sidA, sidB, sidC, sidD), Warning("srv6-msd-exceeded").Saying("4", "3")), 10, 40, Rightly())},
	}...)
}
