package rfc9933_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func open(srFlags, depth uint8, srv6Flags uint16) pcep.Message {
	return pcep.Open(Stateful(), pcep.SetupTypes([]uint8{0, 1, 3}, pcep.SRCapability(srFlags, depth), pcepext.SRv6Capability(srv6Flags)))
}

// start opens a session that has algorithms for SR-MPLS, and not for SRv6.
func start(x *Exchange, tunnels ...pcep.Tunnel) {
	x.Establish(open(pcepext.Algorithms, 5, 0), open(pcepext.Algorithms|UnlimitedDepth, 0, pcepext.Algorithms))
	x.Sync(tunnels...)
}

func plain() pcep.Tunnel { return SR(1, 16009) }

func hop(label uint32, algorithm uint8) pcep.Subobject {
	return pcepext.WithAlgorithm(pcep.NodeSegment(label, Tail), algorithm)
}

// flaggedOnly has the A flag and no algorithm.
func flaggedOnly() pcep.Subobject { return pcepext.WithFlags(pcep.NodeSegment(17009, Tail), 1, 0x11) }

func lspa(strict bool) pcep.Object { return pcep.LSPA(7, 7, pcepext.Algorithm(128, strict)) }

func constrained(t pcep.Tunnel) pcep.Tunnel { return FollowedBy(t, lspa(true)) }

// unconstrained has the LSPA, and not its TLV.
func unconstrained(t pcep.Tunnel) pcep.Tunnel { return FollowedBy(t, pcep.LSPA(7, 7)) }

func srv6() pcep.Tunnel {
	t := LSP(1).Via(pcepext.SIDs("2001:db8:a::")...)
	t.SetupType = 3
	return t
}

// confirms is an update and the report that answers it, which earns the findings.
func confirms(update, report pcep.Tunnel, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x, plain())
		x.PCESends(update.Update(1))
		x.PCCSends(report.Report(1), earns...)
		x.PastGrace()
		x.PCCSends(pcep.Keepalive())
	}
}

// updates is an update of a constrained LSP, once the PCE has had time to know of it.
func updates(update pcep.Tunnel, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x, constrained(plain()))
		x.PastGrace()
		x.PCESends(update.Update(1), earns...)
	}
}

func TestRules(t *testing.T) {
	flexible := plain().Via(hop(17009, 128))
	sound := confirms(constrained(flexible), constrained(flexible))
	Rules(t, "RFC 9933", []Pair{
		{Rule: "algorithm-not-negotiated", NearMiss: sound, Fires: func(x *Exchange) {
			start(x, srv6())
			x.PCESends(constrained(srv6()).Update(1), Warning("algorithm-not-negotiated").Saying("128", "PCC's Open", "SRv6"))
			x.PCCSends(Refusal(1, 19, 33), Rightly())
		}},
		{Rule: "algorithm-without-sr", NearMiss: sound, Fires: func(x *Exchange) {
			start(x, LSP(1))
			x.PCESends(constrained(LSP(1)).Update(1), Warning("algorithm-without-sr").Saying("128", "RSVP"))
			x.PCCSends(constrained(LSP(1)).Report(1))
		}},
		{Rule: "algorithm-field-missing", NearMiss: sound, Fires: func(x *Exchange) {
			start(x, plain())
			x.PCESends(plain().Via(flaggedOnly()).Update(1), Fault("algorithm-field-missing", "10/11").Saying("label 17009"))
			x.PCCSends(Refusal(1, 10, 11), Rightly())
		}},
		{Rule: "algorithm-hop-changed", NearMiss: sound,
			Fires: confirms(flexible, SR(1, 17009), Warning("algorithm-hop-changed").Saying("no algorithm", "label 17009", "128"))},
		{Rule: "algorithm-not-reported", NearMiss: sound,
			Fires: confirms(constrained(flexible), unconstrained(flexible), Warning("algorithm-not-reported").Saying("128"))},
		{Rule: "algorithm-not-in-update", NearMiss: updates(constrained(flexible)),
			Fires: updates(flexible, Warning("algorithm-not-in-update").Saying("128"))},
		{Rule: "algorithm-constraint-broken", NearMiss: sound,
			Fires: updates(constrained(plain().Via(hop(16009, 0))), Warning("algorithm-constraint-broken").Saying("label 16009", "algorithm 0", "128"))},
	}...)
}

func TestUse(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "an unagreed algorithm may be carried out, and its report is no second fault", Script: func(x *Exchange) {
			x.Start(plain())
			x.PCESends(plain().Via(hop(17009, 128)).Update(1), Warning("algorithm-not-negotiated").Saying("label 17009"))
			x.PCCSends(plain().Via(hop(17009, 128)).Report(1))
		}},
		{Name: "an unagreed TLV may be ignored", Script: func(x *Exchange) {
			x.Start(plain())
			x.PCESends(constrained(plain()).Update(1), Warning("algorithm-not-negotiated"))
			x.PCCSends(unconstrained(plain()).Report(1))
		}},
		{Name: "an unagreed A flag alone is no error", Script: func(x *Exchange) {
			x.Start(plain())
			x.PCESends(plain().Via(flaggedOnly()).Update(1), Warning("algorithm-not-negotiated"))
			x.PastGrace()
		}},
		{Name: "a missing field gets a wrong code", Script: func(x *Exchange) {
			start(x, plain())
			x.PCESends(plain().Via(flaggedOnly()).Update(1), Fault("algorithm-field-missing", "10/11"))
			x.PCCSends(Refusal(1, 10, 5), WrongCode("10/11"))
		}},
		{Name: "a missing field is carried out", Script: func(x *Exchange) {
			start(x, plain())
			x.PCESends(plain().Via(flaggedOnly()).Update(1), Fault("algorithm-field-missing", "10/11"), Unanswered("10/11"))
			x.PCCSends(plain().Via(flaggedOnly()).Report(1))
		}},
		{Name: "the field without the flag", Script: func(x *Exchange) {
			start(x, plain())
			x.PCESends(plain().Via(pcepext.WithFlags(hop(17009, 128), 1, 0x01)).Update(1), Fault("message-malformed"))
			x.PCCSends(Refusal(1, 10, 11), Rightly())
		}},
		{Name: "a later flag may lengthen the hop", Script: func(x *Exchange) {
			start(x, plain())
			longer := append(pcepext.WithFlags(hop(17009, 128), 1, 0x31), 0, 0, 0, 1)
			longer[1] += 4
			x.PCESends(plain().Via(longer).Update(1), Warning("reserved-bits"))
		}},
		{Name: "a TLV of the wrong length", Script: func(x *Exchange) {
			start(x, plain())
			x.PCESends(FollowedBy(plain(), pcep.LSPA(7, 7, pcep.RawTLV(66, make([]byte, 8)))).Update(1), Fault("message-malformed"))
		}},
		{Name: "the F flag of the drafts", Script: func(x *Exchange) {
			start(x, plain())
			x.PCESends(FollowedBy(plain(), pcep.LSPA(7, 7, pcep.RawTLV(66, []byte{0, 0, 2, 128}))).Update(1), Warning("reserved-bits"))
		}},
		{Name: "19/33 to an agreed algorithm", Script: func(x *Exchange) {
			updates(constrained(plain()))(x)
			x.PCCSends(Refusal(1, 19, 33), Fault("error-unfounded"))
			x.PastWindow()
		}},
		{Name: "19/34 cannot be checked", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints(), lspa(true)))
			x.PCESends(Rejection(1, 19, 34), Blameless())
		}},
		{Name: "a late start hides the S flags", Script: func(x *Exchange) {
			x.Miss(func() { start(x, plain()) })
			x.PCESends(constrained(plain().Via(flaggedOnly())).Update(1))
			x.PCCSends(unconstrained(plain().Via(flaggedOnly())).Report(1))
		}},
	}...)
}

func TestAnswers(t *testing.T) {
	flexible, fallback := plain().Via(hop(17009, 128)), plain().Via(hop(16009, 0))
	replaced := func(old, next pcep.Tunnel, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x, old)
			x.PCCSends(next.Resignalled().Report(0))
			x.PCCSends(Removed(old).Report(0))
			x.PastGrace()
			x.PCESends(plain().Update(1), earns...)
		}
	}
	replies := func(asked pcep.Object, returned []pcep.Object, earns ...Expectation) Script {
		return func(x *Exchange) {
			start(x)
			x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints(), asked))
			x.PCESends(pcep.Reply(append([]pcep.Object{pcep.RP(1, 0, pcep.SetupType(1)), pcep.ERO(hop(16009, 0))}, returned...)...), earns...)
		}
	}
	Scenarios(t, []Scenario{
		{Name: "another algorithm is reported", Script: confirms(flexible, plain().Via(hop(17009, 129)), Warning("algorithm-hop-changed").Saying("129", "128"))},
		{Name: "the report is still of the old path", Script: confirms(flexible, plain())},
		{Name: "the report tells of an error", Script: confirms(constrained(flexible), WithTLVs(unconstrained(SR(1, 17009)), pcep.LSPError(4)))},
		{Name: "the report of an instantiation", Script: func(x *Exchange) {
			start(x)
			x.PCESends(constrained(flexible).Initiate(1))
			x.PCCSends(unconstrained(flexible).With(pcep.Create).Report(1), Warning("algorithm-not-reported"))
			x.PastWindow()
		}},
		{Name: "the constraint comes in the second report", Script: func(x *Exchange) {
			start(x, plain())
			x.PCESends(constrained(flexible).Update(1))
			x.PCCSends(flexible.Without(pcep.Up).With(pcep.GoingUp).Report(1))
			x.PCCSends(constrained(flexible).Report(1))
			x.PastWindow()
		}},
		{Name: "only the path that was removed had the constraint", Script: replaced(constrained(plain()), plain())},
		{Name: "only the path that stays has it", Script: replaced(plain(), constrained(plain()), Warning("algorithm-not-in-update"))},
		{Name: "an update crosses the first report of the constraint", Script: func(x *Exchange) {
			start(x, plain())
			x.PastGrace()
			x.Cross(constrained(plain()).Report(0), plain().Update(1))
		}},
		{Name: "the PCE has refused the report of the constraint", Script: func(x *Exchange) {
			start(x, plain())
			x.PCCSends(constrained(plain()).Report(0))
			x.PCESends(PCErr(19, 34), Blameless())
			x.PastGrace()
			x.PCESends(plain().Update(1))
		}},
		{Name: "the old path is reported last, and alone has the constraint", Script: func(x *Exchange) {
			start(x, constrained(plain()))
			x.PCCSends(pcep.Batch(plain().Resignalled().Report(0), constrained(plain()).Report(0)))
			x.PastGrace()
			x.PCESends(plain().Update(1))
		}},
		{Name: "the PCC has dropped the constraint", Script: func(x *Exchange) {
			start(x, constrained(plain()))
			x.PCCSends(plain().Report(0))
			x.PastGrace()
			x.PCESends(plain().Update(1))
		}},
		{Name: "the delegation is given back", Script: updates(SR(1).Without(pcep.Delegate))},
		{Name: "a constraint that is not strict", Script: updates(FollowedBy(fallback, lspa(false)))},
		{Name: "a constraint that the PCE marks as ignored", Script: updates(FollowedBy(fallback, lspa(true).WithI()))},
		{Name: "a reply breaks the request's constraint", Script: replies(lspa(true).WithP(), nil, Warning("algorithm-constraint-broken").Saying("PCRep"))},
		{Name: "a reply passes over an optional LSPA", Script: replies(lspa(true), nil)},
		{Name: "it returns that as ignored", Script: replies(lspa(true), []pcep.Object{lspa(true).WithI()})},
		{Name: "it returns that as processed", Script: replies(lspa(true), []pcep.Object{lspa(true)}, Warning("algorithm-constraint-broken"))},
	}...)
}

func TestCompressedBindingSID(t *testing.T) {
	const endWithNextCSID, bindingWithNextCSID = 43, 94
	via := func(behavior uint16, earns ...Expectation) Script {
		return func(x *Exchange) {
			x.Establish(open(0, 5, pcepext.Algorithms), open(UnlimitedDepth, 0, pcepext.Algorithms))
			x.Sync(srv6())
			sid := pcepext.WithAlgorithm(pcepext.SRv6{SID: "2001:db8:b::", Behavior: behavior}.Hop(), 0)
			x.PCESends(constrained(srv6().Via(sid)).Update(1), earns...)
		}
	}
	Scenarios(t,
		Scenario{Name: "it may be of another algorithm", Script: via(bindingWithNextCSID)},
		Scenario{Name: "a node's SID may not", Script: via(endWithNextCSID, Warning("algorithm-constraint-broken"))},
	)
}

func TestUnsupportedAlgorithm(t *testing.T) {
	request := func(id uint32, algorithm uint8) pcep.Message {
		return pcep.Request(pcep.RP(id, 0, pcep.SetupType(1)), EndPoints(), pcep.LSPA(7, 7, pcepext.Algorithm(algorithm, true)))
	}
	Scenarios(t, Scenario{Name: "it rejects the whole message", Script: func(x *Exchange) {
		start(x)
		x.PCCSends(pcep.Batch(request(1, 1), request(2, 0)))
		x.PCESends(Rejection(1, 19, 34), Rightly())
		x.PastWindow()
	}}, Scenario{Name: "it rejects no other", Script: func(x *Exchange) {
		start(x)
		x.PCCSends(request(1, 1))
		x.PCCSends(request(2, 0), Warning("request-unanswered").ByReceiver())
		x.PCESends(Rejection(1, 19, 34), Rightly())
		x.PastWindow()
	}})
}
