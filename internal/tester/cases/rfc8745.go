package cases

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

const (
	onePlusOne = dissect.ProtectionOnePlusOne
	oneToN     = dissect.ProtectionOneToN

	working, protecting = false, true

	// mostWorking bounds how many LSPs a case makes to fill a 1:N group.
	mostWorking = 16
)

var rfc8745 = document{"rfc8745", []*test{{
	Name: "4.2/protected-pair", Title: "A working and a protection LSP in a 1+1 group",
	Run: func(t *trial.Trial) { t.Provoke(next(t, onePlusOne, protecting, working)) },
}, {
	Name: "4.2/one-to-n", Title: "A working and a protection LSP in a 1:N group",
	Run: func(t *trial.Trial) { t.Provoke(next(t, oneToN, protecting, working)) },
}, {
	Name: "4.2/replace-protection", Title: "A new protection LSP, after the old one is removed",
	Run: func(t *trial.Trial) {
		t.Establish(t.Removal(t.Establish(next(t, onePlusOne, protecting, working))))
		t.LetSettle()
		t.Provoke(member(t, onePlusOne, protecting))
	},
}, {
	Name: "4.5/make-before-break", Title: "A member of a full group gets a new path, which is no new member", Watch: ruleIDs{"ppag-mbb-rejected"},
	Run: func(t *trial.Trial) {
		l := t.Establish(next(t, onePlusOne, protecting, working))
		t.LetSettle()
		t.Provoke(t.Change(l).In(protection(t, 1, onePlusOne, protecting)).Edit(reroute))
	},
}, {
	Name: "4.5/second-protection", Title: "A second protection LSP in a 1+1 group", Breaks: "ppag-1plus1-overflow",
	Run: func(t *trial.Trial) { t.Provoke(next(t, onePlusOne, protecting, working, protecting)) },
}, {
	Name: "4.5/second-working", Title: "A second working LSP in a 1+1 group", Breaks: "ppag-1plus1-overflow",
	Run: func(t *trial.Trial) { t.Provoke(next(t, onePlusOne, working, working)) },
}, {
	Name: "4.5/second-working-bidirectional", Title: "A second working LSP in a bidirectional 1+1 group", Breaks: "ppag-1plus1-overflow",
	Run: func(t *trial.Trial) { t.Provoke(next(t, dissect.ProtectionOnePlusOneBidirectional, working, working)) },
}, {
	Name: "4.5/one-to-n-second", Title: "A second protection LSP in a 1:N group", Profile: analyze.ProfileRFC, Breaks: "ppag-1ton-overflow",
	Run: func(t *trial.Trial) { t.Provoke(next(t, oneToN, protecting, working, protecting)) },
}, {
	Name: "4.5/one-to-n-second", Title: "A second working LSP in a 1:N group", Profile: analyze.ProfileDraft, Breaks: "ppag-1ton-overflow",
	Run: func(t *trial.Trial) { t.Provoke(next(t, oneToN, working, working)) },
}, {
	Name: "4.5/one-to-n-overflow", Title: "One more than the N LSPs of a 1:N group", Breaks: "ppag-1ton-overflow",
	Run: func(t *trial.Trial) {
		n, role := t.Analysis().MaxWorking, t.Analysis().Profile == analyze.ProfileDraft
		t.SkipUnless(0 < n && n <= mostWorking, "Give the device's N, from 1 to 16, with --max-working.")
		for range min(n, mostWorking) {
			t.Establish(member(t, oneToN, role))
		}
		t.LetSettle()
		t.Provoke(member(t, oneToN, role))
	},
}, {
	Name: "4.5/tunnel-mismatch", Title: "An LSP of another tunnel joins a group", Breaks: "ppag-tunnel-mismatch",
	Run: func(t *trial.Trial) {
		first := t.Establish(member(t, onePlusOne, working))
		other := t.Establish(t.NewOf(preferRSVP(t)))
		t.SkipUnless(tunnelOf(first) != 0 && tunnelOf(other) != 0 && tunnelOf(first) != tunnelOf(other), "The router reports no two Tunnel IDs.")
		t.LetSettle()
		t.Provoke(t.Change(other).In(protection(t, 1, onePlusOne, protecting)))
	},
}, {
	Name: "4.5/endpoint-mismatch", Title: "An LSP with another destination joins a group", Breaks: "ppag-endpoint-mismatch",
	Run: func(t *trial.Trial) { t.Provoke(next(t, onePlusOne, protecting, working).Edit(toElsewhere)) },
}, {
	Name: "4.5/type-mismatch", Title: "A 1:N LSP joins a 1+1 group", Breaks: "ppag-type-mismatch",
	Run: func(t *trial.Trial) {
		t.Provoke(next(t, onePlusOne, protecting, working).Without(dissect.ClassAssociation).In(protection(t, 1, oneToN, protecting)))
	},
}, {
	Name: "4.5/two-roles", Title: "One LSP is working in one group and protects in another", Breaks: "ppag-conflict",
	Run: func(t *trial.Trial) {
		t.Provoke(next(t, onePlusOne, protecting, working).In(protection(t, 2, onePlusOne, working)))
	},
}}}

func protection(t *trial.Trial, n uint16, kind dissect.ProtectionType, protects bool) *dissect.Association {
	return group(t, dissect.AssociationProtection, n, &dissect.PathProtection{Type: kind, Protecting: protects})
}

// member returns a new LSP of the case's first group. All its members are of one tunnel.
func member(t *trial.Trial, kind dissect.ProtectionType, protects bool) *trial.Entry {
	needProtection(t)
	e := t.NewOf(preferRSVP(t)).In(protection(t, 1, kind, protects))
	if ids := e.Identifiers(); ids != nil {
		ids.TunnelID, ids.LSPID = t.GroupID(1), 2*ids.TunnelID
	}
	return e
}

// next establishes members in the roles given last, and returns one more.
func next(t *trial.Trial, kind dissect.ProtectionType, protects bool, members ...bool) *trial.Entry {
	for _, role := range members {
		t.Establish(member(t, kind, role))
	}
	t.LetSettle()
	return member(t, kind, protects)
}

// needProtection skips a device that shows no sign of the type, which it need not announce. A router
// shows it in its reports. A PCE that knows groups at all refuses one of an unknown type (RFC 8697 §6.4).
func needProtection(t *trial.Trial) {
	switch {
	case listsGroupTypes.In(t.Device()):
		t.Need(groupsOf(dissect.AssociationProtection))
	case !t.TestsPCC():
		knows := t.Refuses(t.NewOf(preferRSVP(t)).In(group(t, unknownGroupType, 9)), dissect.ErrorCode{Type: 26, Value: 1})
		t.SkipUnless(knows, "The device announces no association types, and does not refuse an unknown one.")
	}
}

// reroute makes a change ask for a new path, or report one beside the old.
func reroute(e *trial.Entry) {
	if ids := e.Identifiers(); ids != nil {
		ids.LSPID++
	} else if len(e.ERO.Subobjects) > 0 {
		shortcut(e)
	}
}

func tunnelOf(l *trial.LSP) uint16 {
	if ids := dissect.FindTLV[*dissect.LSPIdentifiers](l.Reported()); ids != nil {
		return ids.TunnelID
	}
	return 0
}
