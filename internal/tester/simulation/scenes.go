package simulation

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

type side int

const (
	pcc side = iota
	pce
)

type sidedFault struct {
	side  side
	fault peer.Fault
}

// A scene switches faults on, and has one side do what brings them out. A wrong
// answer needs two: the fault that it answers, and its own.
type scene struct {
	name   string
	faults []sidedFault
	actor  side
	action func(*stage) error
}

var scenes = []scene{
	// The router's messages.
	{"pcc-1plus1-overflow", []sidedFault{{pcc, peer.GroupOverfilled}}, pcc, func(s *stage) error { return s.configure(s.beside(s.onePlusOne)) }},
	{"pcc-1ton-overflow", []sidedFault{{pcc, peer.GroupOverfilled}}, pcc, func(s *stage) error { return s.configure(s.beside(s.oneToN)) }},
	{"pcc-tunnel-mismatch", []sidedFault{{pcc, peer.TunnelsMixed}}, pcc, func(s *stage) error {
		plan := s.partner()
		plan.TunnelID = 9999
		return s.configure(plan)
	}},
	{"pcc-disjoint-mismatch", []sidedFault{{pcc, peer.GroupContradicted}}, pcc, func(s *stage) error {
		plan := s.beside(s.disjoint)
		plan.Groups[0].Disjointness ^= pcep.SRLGDiverse
		return s.configure(plan)
	}},
	{"pcc-name-missing", []sidedFault{{pcc, peer.NameOmitted}}, pcc, configureOne},
	{"pcc-name-duplicate", []sidedFault{{pcc, peer.NameReused}}, pcc, func(s *stage) error { return s.configure(namesake(s)) }},
	{"pcc-ero-missing", []sidedFault{{pcc, peer.EROOmitted}}, pcc, breakOne},
	{"pcc-identifiers-missing", []sidedFault{{pcc, peer.IdentifiersOmitted}}, pcc, breakOne},
	{"pcc-db-version-missing", []sidedFault{{pcc, peer.DBVersionOmitted}}, pcc, breakOne},
	{"pcc-endpoints-missing", []sidedFault{{pcc, peer.EndpointsOmitted}}, pcc, func(s *stage) error {
		return s.router.RequestPath(s.passive.PLSPID, s.pce.address)
	}},
	{"pcc-delegated-twice", []sidedFault{{pcc, peer.DelegatedTwice}}, pcc, func(s *stage) error {
		return s.router.Delegate(s.rsvp.PLSPID, s.otherPCE().address)
	}},
	{"pcc-report-withheld", []sidedFault{{pcc, peer.ReportWithheld}}, pcc, breakOne},
	{"pcc-initiated-revoked", []sidedFault{{pcc, peer.InitiatedRevoked}}, pcc, func(s *stage) error { return s.router.Revoke(s.initiated.PLSPID) }},

	// What the router makes of a lawful request.
	{"pcc-update-dropped", []sidedFault{{pcc, peer.UpdateDropped}}, pce, rerouteSR},
	{"pcc-segments-cut", []sidedFault{{pcc, peer.RouteCut}}, pce, rerouteSR},
	{"pcc-deletion-pretended", []sidedFault{{pcc, peer.DeletionPretended}}, pce, func(s *stage) error {
		return s.pce.Delete(s.router.address, s.initiated.PLSPID)
	}},
	{"pcc-group-dropped", []sidedFault{{pcc, peer.GroupsDropped}}, pce, func(s *stage) error { return s.create(s.partner()) }},
	{"pcc-create-flag-missing", []sidedFault{{pcc, peer.CreateFlagOmitted}}, pce, createOne},

	// The PCE's messages.
	{"pce-1plus1-overflow", []sidedFault{{pce, peer.GroupOverfilled}}, pce, func(s *stage) error { return s.create(s.beside(s.onePlusOne)) }},
	{"pce-type-mismatch", []sidedFault{{pce, peer.GroupContradicted}}, pce, func(s *stage) error {
		plan := s.partner()
		plan.Groups[0].Protection = pcep.OneToN
		return s.create(plan)
	}},
	{"pce-group-unknown", []sidedFault{{pce, peer.GroupInvented}}, pce, func(s *stage) error {
		return s.pce.Update(s.router.address, s.rsvp.PLSPID, peer.Change{Leave: []peer.Membership{{Group: s.group(dissect.AssociationProtection, s.pce.host)}}})
	}},
	{"pce-name-missing", []sidedFault{{pce, peer.NameOmitted}}, pce, createOne},
	{"pce-name-in-use", []sidedFault{{pce, peer.NameReused}}, pce, func(s *stage) error { return s.create(namesake(s)) }},
	{"pce-update-undelegated", []sidedFault{{pce, peer.DelegationIgnored}}, pce, rerouteUndelegated},
	{"pce-update-unknown", []sidedFault{{pce, peer.LSPInvented}}, pce, func(s *stage) error {
		unknown := s.rsvp
		unknown.PLSPID = 9999
		return s.reroute(unknown)
	}},
	{"pce-delete-configured", []sidedFault{{pce, peer.ConfiguredDeleted}}, pce, func(s *stage) error { return s.pce.Delete(s.router.address, s.rsvp.PLSPID) }},
	{"pce-depth-exceeded", []sidedFault{{pce, peer.DepthExceeded}}, pce, func(s *stage) error {
		return s.pce.Update(s.router.address, s.sr.PLSPID, peer.Change{Route: append(pcep.Labels(901, 902, 903), s.sr.Newest().Route...)})
	}},
	{"pce-ero-missing", []sidedFault{{pce, peer.EROOmitted}}, pce, rerouteSR},
	{"pce-srp-missing", []sidedFault{{pce, peer.SRPOmitted}}, pce, func(s *stage) error { return s.reroute(s.rsvp) }},
	{"pce-srp-id-reserved", []sidedFault{{pce, peer.SRPIDReserved}}, pce, rerouteSR},

	// Answers.
	{"pcc-error-wrong", []sidedFault{{pce, peer.DelegationIgnored}, {pcc, peer.ErrorMiscoded}}, pce, rerouteUndelegated},
	{"pcc-error-missing", []sidedFault{{pce, peer.DelegationIgnored}, {pcc, peer.ErrorWithheld}}, pce, rerouteUndelegated},
	{"pcc-error-unfounded", []sidedFault{{pcc, peer.ErrorUnfounded}}, pce, rerouteSR},
	{"pce-error-wrong", []sidedFault{{pcc, peer.GroupOverfilled}, {pce, peer.ErrorMiscoded}}, pcc, configureSecondWorking},
	{"pce-error-missing", []sidedFault{{pcc, peer.GroupOverfilled}, {pce, peer.ErrorWithheld}}, pcc, configureSecondWorking},
	{"pce-error-unfounded", []sidedFault{{pce, peer.ErrorUnfounded}}, pce, rerouteSR},
	{"pce-reroute-refused", []sidedFault{{pce, peer.RerouteRefused}}, pce, func(s *stage) error {
		// The group is named, since a new path that leaves it out is in doubt.
		l := s.onePlusOne
		return s.pce.Update(s.router.address, l.PLSPID, peer.Change{Route: s.route(l.Setup, l.Destination), Join: l.Groups})
	}},
}

func configureOne(s *stage) error       { return s.configure(s.plan(dissect.SetupSR)) }
func createOne(s *stage) error          { return s.create(s.plan(dissect.SetupSR)) }
func breakOne(s *stage) error           { return s.router.Break(s.rsvp.PLSPID) }
func rerouteSR(s *stage) error          { return s.reroute(s.sr) }
func rerouteUndelegated(s *stage) error { return s.reroute(s.undelegated) }

// configureSecondWorking takes an SR LSP, which is reported once: a second report
// would give the PCE a second chance to answer rightly.
func configureSecondWorking(s *stage) error { return s.configure(s.beside(s.alone)) }

func namesake(s *stage) peer.Plan {
	plan := s.plan(dissect.SetupSR)
	plan.Name = s.rsvp.Name
	return plan
}
