package analyze

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var reportRules = []*Rule{
	lspIdentifiersMissing, reportNameMissing, nameChanged, nameDuplicate, plspIDReserved, stateReserved,
	tunnelIDChanged, reportRROMissing, reportPathDiffers, delegationWithoutPath, requestWhileDelegated,
}

var lspIdentifiersMissing = &Rule{
	ID: "lsp-identifiers-missing", Citation: rfc("8231", "7.3.1"), Level: Must, Severity: Error, Errors: codes(code(6, 11)),
	Summary:    "The report of an RSVP-TE LSP without LSP-IDENTIFIERS",
	Meaning:    "Every report of an LSP that is signalled with RSVP-TE must have the TLV. Other setup types may leave it out.",
	Why:        "The PCE cannot tell the LSP's paths apart, and must close the session.",
	UsualCause: "The TLV is left out while the LSP is down, or an SR report lacks its setup type.",
	on:         onReport, repeat: whileWrong,
	judge: func(c *check) {
		if c.lsp == nil || c.extended {
			return
		}
		if c.apparentSetup() != dissect.SetupRSVP {
			if !c.statesSetup && c.identifiers == nil {
				c.excuse() // the PCE is right to take it for RSVP-TE
			}
			return
		}
		// With neither hops nor a setup type, only earlier reports say what it is.
		surelyRSVP := c.identifiers != nil || c.statesSetup || c.wasAlive || c.isNew == yes ||
			len(intendedHops(c.entry))+len(recordedHops(c.entry)) > 0
		if c.knows(surelyRSVP) && c.breaks(c.identifiers == nil) {
			c.blame(c.entry.LSP.Span, "%s, an RSVP-TE LSP, has no LSP-IDENTIFIERS TLV.", c.what())
		}
	},
}

var reportNameMissing = &Rule{
	ID: "report-name-missing", Citation: rfc("8231", "7.3.2"), Level: Must, Severity: Error,
	Summary:    "An LSP's first report has no SYMBOLIC-PATH-NAME",
	Meaning:    "The first report of an LSP in each session must have a name that is not empty. Later reports may leave it out. No PCErr is defined.",
	Why:        "The name is the only identity of an LSP that lasts across sessions.",
	UsualCause: "The PCC remembers that it sent the name in an earlier session, or expects the PCE to know the names that it gave.",
	on:         onFirstReport, allows: codes(code(10, 8), code(6, 14), code(20, 1)),
	judge: func(c *check) {
		named := c.name != nil && len(c.name.Name) > 0
		if c.isNew == no || c.entry.LSP.Remove || !c.knows(named || c.isNew == yes) || !c.breaks(!named) {
			return
		}
		// The PCC cannot repeat a name that it was not given.
		if x := c.exchange; x != nil && x.kind == entryInstantiate && x.label.name == "" {
			c.excuse()
		} else if c.name != nil {
			c.blame(c.name.Span, "The first report of %s has an empty SYMBOLIC-PATH-NAME.", c.label)
		} else {
			c.blame(c.entry.LSP.Span, "The first report of %s has no SYMBOLIC-PATH-NAME.", c.label)
		}
	},
}

var nameChanged = &Rule{
	ID: "name-changed", Citation: rfc("8231", "7.3.2"), Level: Must, Severity: Error,
	Summary:    "A living LSP is reported under another name",
	Meaning:    "An LSP keeps its name for life.",
	Why:        "The PCE now has two LSPs, or one under the wrong name.",
	UsualCause: "A PLSP-ID is reused without a report that removes its old LSP.",
	on:         onReport, about: symbolicName, allows: codes(code(20, 1)),
	judge: func(c *check) {
		l := c.lsp
		if l == nil || c.name == nil || l.name == "" || len(c.name.Name) == 0 {
			return
		}
		if c.knows(c.wasAlive && l.nameKnown) && c.breaks(c.label.name != l.name) {
			c.blame(c.name.Span, "LSP %d is reported as %s, and was %s.", l.id, c.label, l.label()).because("Earlier report", l.last, "")
		}
	},
}

var nameDuplicate = &Rule{
	ID: "name-duplicate", Citation: rfc("8231", "7.3.2"), Level: Must, Severity: Error,
	Summary:    "Two living LSPs have one name",
	Meaning:    "A name must be unique in the PCC. If the PCE asked for the name, initiate-name-in-use is told instead.",
	Why:        "A PCE that keys on names overwrites one LSP with the other.",
	UsualCause: "The paths of one tunnel or policy are all given its name.",
	on:         onReport, about: symbolicName, allows: codes(code(23, 1), code(20, 1)),
	judge: func(c *check) {
		l := c.lsp
		if l == nil || c.name == nil || c.label.name == "" || c.entry.LSP.Remove || c.label.name == l.name {
			return
		}
		other := c.table.holder(c.label.name)
		if other != nil && (other.orphan() || c.table.beingDeleted(other) || c.removedLater(other)) {
			return
		}
		if !c.knows(other != nil || c.table.whole()) || !c.breaks(other != nil) {
			return
		}
		if x := c.exchange; x != nil && x.blamedFor(initiateNameInUse) {
			c.excuse()
			return
		}
		c.blame(c.name.Span, "LSP %d has the name %s, which is also LSP %d's.", l.id, c.label, other.id).because("Other LSP", other.last, "")
	},
}

// removedLater reports that a later report of the same message removes the LSP.
func (c *check) removedLater(l *lsp) bool {
	reports := c.message.Reports
	return slices.ContainsFunc(reports[len(reports)-c.later:], func(e dissect.LSPEntry) bool {
		return e.LSP != nil && e.LSP.PLSPID == l.id && e.LSP.Remove
	})
}

func (x *exchange) blamedFor(rule *Rule) bool {
	return slices.ContainsFunc(x.causes, func(c cause) bool { return c.finding.Rule == rule })
}

var plspIDReserved = &Rule{
	ID: "plsp-id-reserved", Citation: rfc("8231", "7.3"), Level: Must, Severity: Warning,
	Summary:    "An LSP is reported under a reserved PLSP-ID",
	Meaning:    "0 and 0xFFFFF are reserved. A report with 0 is the end-of-sync marker, unless it answers an instantiation.",
	Why:        "The PCE cannot address the LSP.",
	UsualCause: "A failed instantiation is answered with a report where a PCErr is due.",
	on:         onReport, repeat: whileWrong,
	judge: func(c *check) {
		const highest = 0xfffff
		if object := c.entry.LSP; object != nil && c.breaks(object.PLSPID == 0 || object.PLSPID == highest) {
			c.blame(object.Span, "%s has the reserved PLSP-ID %#x.", c.what(), uint32(object.PLSPID))
		}
	},
}

var stateReserved = &Rule{
	ID: "lsp-state-reserved", Citation: rfc("8231", "7.3"), Level: Must, Severity: Warning,
	Summary:    "An operational state of 5, 6 or 7",
	Meaning:    "The O field has five values, from down to going-up.",
	Why:        "The PCE cannot tell whether the LSP carries traffic.",
	UsualCause: "The field is treated as three flags.",
	on:         onReport, repeat: whileWrong,
	judge: func(c *check) {
		if object := c.entry.LSP; object != nil && c.breaks(object.State > dissect.StateGoingUp) {
			c.blame(object.Span, "%s has the reserved operational state %d.", c.what(), uint8(object.State))
		}
	},
}

var tunnelIDChanged = &Rule{
	ID: "tunnel-id-changed", Citation: rfc("8231", "7.3.1"), Level: Advisory, Severity: Note,
	Summary:    "An LSP is reported with another Tunnel ID",
	Meaning:    "The Tunnel ID stays the same for the life of a tunnel; only the LSP ID changes when it is re-signalled.",
	Why:        "RSVP-TE shares no bandwidth between the old path and the new.",
	UsualCause: "LSP ID and Tunnel ID are written in each other's place.",
	on:         onReport,
	judge: func(c *check) {
		if !c.wasAlive || c.identifiers == nil || c.identifiers.TunnelID == 0 || len(c.lsp.paths) == 0 {
			return
		}
		if before := c.lsp.latestPath().tunnelID; before != 0 && c.breaks(before != c.identifiers.TunnelID) {
			c.blame(c.identifiers.Span, "%s has Tunnel ID %d, and had %d.", c.label, c.identifiers.TunnelID, before).
				because("Earlier report", c.lsp.last, "")
		}
	},
}

var reportRROMissing = &Rule{
	ID: "report-rro-missing", Citation: rfc("8231", "6.1"), Level: Should, Severity: Note,
	Summary:    "An RSVP-TE LSP that is up is reported without an RRO",
	Meaning:    "The report of a path that is up or active should show the route that it took.",
	Why:        "The PCE must assume that the LSP follows its ERO.",
	UsualCause: "Route recording is turned off.",
	on:         onReport, repeat: habit,
	judge: func(c *check) {
		e := c.entry
		if c.lsp == nil || e.LSP.Remove || e.LSP.State != dissect.StateUp && e.LSP.State != dissect.StateActive || c.extended {
			return
		}
		if (e.RRO != nil || c.apparentSetup() == dissect.SetupRSVP) && c.breaks(lacks(&e.Entry, e.RRO != nil, dissect.ClassRRO)) {
			c.blame(e.LSP.Span, "%s is %s, and its report has no RRO.", c.label, e.LSP.State)
		}
	},
}

var reportPathDiffers = &Rule{
	ID: "report-path-differs", Citation: rfc("8231", "6.2"), Level: Advisory, Severity: Note,
	Summary:    "A request is confirmed with a different path",
	Meaning:    "The ERO of the report that answers a request is compared with the request's. A request with loose hops, or none, is not.",
	Why:        "The PCE may believe that traffic runs where it does not.",
	UsualCause: "The PCC could not set the path up and kept its old one, or answered before it had moved.",
	on:         onConfirmation,
	judge: func(c *check) {
		x, ero := c.exchange, c.entry.ERO
		if x.kind != entryUpdate && x.kind != entryInstantiate || ero == nil || len(ero.Subobjects) == 0 || len(x.route) == 0 || c.entry.LSP.Remove {
			return
		}
		const headerSize = 4
		if bytes.Equal(x.route[headerSize:], c.message.Bytes(ero.Span)[headerSize:]) {
			c.breaks(false)
			return
		}
		asked := routeOf(c.session.lane.routeDecoders[0].Decode(asMessage(x.route))).Intended
		if len(asked) == 0 || slices.ContainsFunc(asked, func(hop dissect.Subobject) bool { return hop.Header().Loose }) {
			return
		}
		if c.breaks(!slices.EqualFunc(asked, ero.Subobjects, sameHop)) {
			c.blame(ero.Span, "%s is confirmed on %s; the request was for %s.", c.label, joined(ero.Subobjects, " → "), joined(asked, " → ")).
				because("Request", x.mark, "")
		}
	},
}

func asMessage(objects []byte) []byte {
	header := binary.BigEndian.AppendUint16([]byte{1 << 5, byte(dissect.MessagePCRpt)}, uint16(4+len(objects)))
	return append(header, objects...)
}

// sameHop compares what two hops name, since a PCC may fill in or drop an SR hop's SID or NAI.
func sameHop(a, b dissect.Subobject) bool {
	first, isSR := a.(*dissect.SRHop)
	second, alsoSR := b.(*dissect.SRHop)
	switch {
	case !isSR || !alsoSR:
		return a.String() == b.String()
	case first.MPLS && second.MPLS:
		return first.Label() == second.Label()
	case !first.NoSID && !second.NoSID && first.MPLS == second.MPLS:
		return first.SID == second.SID
	}
	return first.NoNAI || second.NoNAI || first.Local == second.Local && first.Remote == second.Remote
}

var delegationWithoutPath = &Rule{
	ID: "delegation-without-path", Citation: rfc("8231", "5.8.2"), Level: Must, Severity: Note,
	Summary:    "An LSP with no path is delegated, and no path was asked for",
	Meaning:    "A PCC must ask for the first path with a PCReq before it delegates. So many do not that this is judged only under --strict.",
	Why:        "A PCE that waits for the request never computes the path.",
	UsualCause: "The PCC uses the delegation as its request.",
	on:         onReport, repeat: habit, strictOnly: true,
	judge: func(c *check) {
		e := c.entry
		if c.lsp == nil || !e.LSP.Delegate || c.wasAlive && c.lsp.delegated || e.LSP.Create || e.LSP.Remove || e.ERO == nil {
			return
		}
		pathless := len(e.ERO.Subobjects)+len(recordedHops(e)) == 0 && !c.sender.hasSent(dissect.MessagePCReq)
		if c.knows(!pathless || c.table.whole()) && c.breaks(pathless) {
			c.blame(e.ERO.Span, "%s is delegated with an empty ERO, and the PCC has asked for no path.", c.label)
		}
	},
}

var requestWhileDelegated = &Rule{
	ID: "request-while-delegated", Citation: rfc("8231", "5.8.3"), Level: Must, Severity: Warning,
	Summary:    "A path request for an LSP that is delegated",
	Meaning:    "A PCC must take a delegation back before it asks for a path for that LSP.",
	Why:        "The reply and the PCE's own updates can overwrite each other.",
	UsualCause: "A reoptimization timer that runs while the LSP is delegated.",
	on:         onRequest, repeat: habit,
	judge: func(c *check) {
		if c.label.id != 0 && c.knows(c.wasAlive) && c.breaks(c.lsp.delegated && !c.lsp.returned) {
			c.blame(c.request.LSP.Span, "A path is requested for %s, which is delegated.", c.label).because("Latest report", c.lsp.last, "")
		}
	},
}
