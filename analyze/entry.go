package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// entryKind is what an entry of a message does. From entryUpdate on it is a request.
type entryKind uint8

const (
	entryOther entryKind = iota
	entryReport
	entryMarker
	entryUpdate
	entrySyncTrigger // RFC 8232
	entryControl     // a request for the delegation (RFC 8741)
	entryInstantiate
	entryReclaim
	entryDelete
	entryUnclear // too little is there to tell, or it follows another RFC's procedures
	entryPathRequest
)

// lspEntry is a report or an LSP request, with what its rules all need.
type lspEntry struct {
	entry *dissect.LSPEntry
	kind  entryKind
	label lspLabel
	table *lspTable
	// lsp is as it stood before the entry. For a request it is nil if unknown.
	lsp *lsp
	// wasAlive says that lsp existed, with no gap since its last report.
	wasAlive bool
	// isNew says whether a report is the LSP's first in the session.
	isNew certainty

	name        *dissect.SymbolicPathName
	identifiers *dissect.LSPIdentifiers
	dbVersion   *dissect.LSPDBVersion
	speakerID   *dissect.SpeakerEntityID
	setup       dissect.SetupType
	statesSetup bool
	// extended says that P2MP, fragments or central control change what it must carry.
	extended bool
	// hasSegments and hasSRv6 say what hops its ERO and RRO have.
	hasSegments, hasSRv6 bool
}

func (c *check) isReport() bool { return c.kind == entryReport }

func (c *check) readEntry(entry *dissect.LSPEntry, table *lspTable) {
	c.entry, c.table = entry, table
	if entry.SRP != nil {
		c.setup, c.statesSetup = setupOf(entry.SRP.TLVs)
	}
	if lsp := entry.LSP; lsp != nil {
		// Backwards, so that the first of a duplicated TLV counts.
		for i := len(lsp.TLVs) - 1; i >= 0; i-- {
			switch tlv := lsp.TLVs[i].(type) {
			case *dissect.SymbolicPathName:
				c.name = tlv
			case *dissect.LSPIdentifiers:
				c.identifiers = tlv
			case *dissect.LSPDBVersion:
				c.dbVersion = tlv
			case *dissect.SpeakerEntityID:
				c.speakerID = tlv
			}
		}
		c.lsp = table.lsp(lsp.PLSPID)
		c.wasAlive = table.alive(c.lsp)
		c.label.id = lsp.PLSPID
		if c.lsp != nil {
			c.label.name = c.lsp.name
		}
		if c.name != nil && string(c.name.Name) != c.label.name {
			c.label.name = string(c.name.Name)
		}
		c.extended = lsp.P2MP || lsp.Fragmented
	}
	c.extended = c.extended || entry.ERO == nil && entry.Has(dissect.ClassCCI)

	c.noteFeatures()

	c.claims.note(noSRP, entry.SRP == nil)
	c.claims.note(noLSP, entry.LSP == nil)
	c.claims.note(noERO, entry.ERO == nil)
	c.claims.note(noName, c.name == nil || len(c.name.Name) == 0)
	c.claims.note(noIdentifiers, c.identifiers == nil)
	if len(entry.Vendor) > 0 {
		c.claims.note(statefulVendorUsed, true)
	}
}

func (c *check) noteFeatures() {
	object, agreed := c.entry.LSP, &c.session.agreed
	c.features = c.features&(unusual|vendorObject) |
		syncOptions.when(c.dbVersion != nil || c.speakerID != nil || agreed.dbVersion != no || agreed.resync != no || agreed.triggeredSync != no) |
		symbolicName.when(c.name != nil) |
		removeFlag.when(object != nil && object.Remove) |
		pceInitiated.when(object != nil && object.Create || c.lsp != nil && c.lsp.created || len(c.session.ledger.creating) > 0) |
		disjointGroup.when(slices.ContainsFunc(c.entry.Associations, func(a *dissect.Association) bool { return a.Type == dissect.AssociationDisjoint }))

	intended, recorded := intendedHops(c.entry), recordedHops(c.entry)
	c.hasSegments = hasHop[*dissect.SRHop](intended) || hasHop[*dissect.SRHop](recorded)
	c.hasSRv6 = !c.statesSetup && !c.hasSegments && hasHop[*dissect.SRv6Hop](intended)
}

func setupOf(tlvs []dissect.TLV) (setup dissect.SetupType, stated bool) {
	if tlv := dissect.FindTLV[*dissect.PathSetupType](tlvs); tlv != nil {
		return tlv.Type, true
	}
	return dissect.SetupRSVP, false
}

// noun names the entry in a sentence.
func (k entryKind) noun() string {
	switch k {
	case entryReport:
		return "report"
	case entryMarker:
		return "end-of-sync marker"
	case entryUpdate:
		return "update"
	case entrySyncTrigger:
		return "synchronization trigger"
	case entryInstantiate:
		return "instantiation"
	case entryDelete:
		return "deletion"
	case entryPathRequest:
		return "path request"
	case entryOther:
		return "message"
	}
	return "request"
}

// A phrase names an entry and its LSP: `the report of "gold"`.
type phrase struct {
	kind  entryKind
	label lspLabel
}

func (p phrase) String() string {
	if p.label == (lspLabel{}) || p.kind == entryMarker {
		return "the " + p.kind.noun()
	}
	preposition := " of "
	if p.kind.noun() == "request" || p.kind == entryPathRequest || p.kind == entrySyncTrigger || p.kind == entryOther {
		preposition = " for "
	}
	return "the " + p.kind.noun() + preposition + p.label.String()
}

func (c *check) what() phrase { return phrase{c.kind, c.label} }

func (x *exchange) what() phrase {
	if x.messageType == dissect.MessagePCRpt {
		return phrase{entryReport, x.label}
	}
	return phrase{x.kind, x.label}
}

// segments is an ERO or RRO that has SR hops.
type segments struct {
	span     dissect.Span
	hops     []dissect.Subobject
	recorded bool // an RRO
}

// judgeRoutes runs the SR rules on each route among the objects.
func (c *check) judgeRoutes(objects []dissect.Object) {
	for _, object := range objects {
		switch object := object.(type) {
		case *dissect.ERO:
			c.judgeRoute(segments{object.Span, object.Subobjects, false})
		case *dissect.RRO:
			c.judgeRoute(segments{object.Span, object.Subobjects, true})
		}
	}
}

// judgeEntryRoutes is judgeRoutes for a report or an LSP request.
func (c *check) judgeEntryRoutes() {
	if c.hasSegments || c.message.Has(dissect.ClassPathAttrib) {
		c.judgeRoutes(c.entry.Objects)
	}
}

func (c *check) judgeRoute(route segments) {
	if hasHop[*dissect.SRHop](route.hops) {
		c.segments = route
		// A receiver may not know a pre-standard hop, or take an SRLG for a hop.
		c.claims.note(mixedERO, countSIDs(route.hops) < len(route.hops) || len(c.message.Quirks) > 0)
		c.claims.note(emptySRHop, c.firstSRHop(func(hop *dissect.SRHop) bool { return hop.NoSID && hop.NoNAI }) != nil)
		c.run(onSegments)
	}
}

func hasHop[T dissect.Subobject](hops []dissect.Subobject) bool {
	for _, hop := range hops {
		if _, ok := hop.(T); ok {
			return true
		}
	}
	return false
}

func intendedHops(entry *dissect.LSPEntry) []dissect.Subobject {
	if entry.ERO == nil {
		return nil
	}
	return entry.ERO.Subobjects
}

func recordedHops(entry *dissect.LSPEntry) []dissect.Subobject {
	if entry.RRO == nil {
		return nil
	}
	return entry.RRO.Subobjects
}
