package track

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A StatefulEntry is any entry of a PCRpt, PCUpd or PCInitiate. Its objects may be
// missing; the facts that embed it have their LSP object.
type StatefulEntry struct {
	PathEntry
	*dissect.LSPEntry
	Objects []dissect.Object
	lspTLVs
	// hasSegments and hasSRv6 say what hops its ERO and RRO have.
	hasSegments, hasSRv6 bool
	// stated and steering are the memory of Steered.Stated, and of Label.Steering until that is known to differ.
	stated, steering Steering
	// treeIdentifiers is P2MP-LSP-IDENTIFIERS in the form of Identifiers.
	treeIdentifiers dissect.LSPIdentifiers
	// led is the memory of LSPEntry where the first path need not be the leading one.
	led dissect.LSPEntry
}

// lspTLVs holds the first TLV of each type in an LSP object, or nil.
type lspTLVs struct {
	Name        *dissect.SymbolicPathName
	Identifiers *dissect.LSPIdentifiers
	DBVersion   *dissect.LSPDBVersion
	SpeakerID   *dissect.SpeakerEntityID
	pathLimit   *dissect.MultipathCapability
	// steers says that the entry may have a colour, a policy or a binding.
	steers bool
	// gmpls is the G flag, with which END-POINTS is mandatory (RFC 9504 §7.4).
	gmpls bool
}

func (found *lspTLVs) findTLVs(tlvs []dissect.TLV) {
	for i := len(tlvs) - 1; i >= 0; i-- {
		switch tlv := tlvs[i].(type) {
		case *dissect.SymbolicPathName:
			found.Name = tlv
		case *dissect.LSPIdentifiers:
			found.Identifiers = tlv
		case *dissect.LSPDBVersion:
			found.DBVersion = tlv
		case *dissect.SpeakerEntityID:
			found.SpeakerID = tlv
		case *dissect.LSPExtendedFlags:
			found.gmpls = tlv.GMPLS
		case *dissect.MultipathCapability:
			found.pathLimit = tlv
		case *dissect.Color, *dissect.PathBinding, *dissect.BindingLabel, *dissect.VendorInformationTLV,
			*dissect.Invalidation, *dissect.ComputationPriority, *dissect.ExplicitNullPolicy, *dissect.LSPErrorCode:
			found.steers = true
		}
	}
}

// Has is that of the Entry.
func (e *StatefulEntry) Has(class dissect.ObjectClass) bool { return e.PathEntry.Has(class) }

// IsGMPLS reports that its LSP object has the G flag (RFC 9504).
func (e *StatefulEntry) IsGMPLS() bool { return e.gmpls }

// HasName reports that the entry gives a name that is not empty.
func (e *StatefulEntry) HasName() bool { return e.Name != nil && len(e.Name.Name) > 0 }

// HasPath reports that its ERO has a hop.
func (e *StatefulEntry) HasPath() bool { return e.ERO != nil && e.ERO.Length > headerSize }

// HasHops reports that its ERO or its RRO has a hop.
func (e *StatefulEntry) HasHops() bool {
	return e.HasPath() || e.RRO != nil && e.RRO.Length > headerSize
}

// SRPID returns the entry's, or 0 without an SRP object.
func (e *StatefulEntry) SRPID() uint32 {
	if e.SRP == nil {
		return 0
	}
	return e.SRP.ID
}

// PathID returns the LSP ID of the path that a report is of.
func (e *StatefulEntry) PathID() uint16 {
	if e.Identifiers != nil && !AllZero(e.Identifiers) {
		return e.Identifiers.LSPID
	}
	if p := e.Known.LatestPath(); p != nil {
		return p.ID
	}
	return 0
}

// IsOfOldPath reports that a report is of a path which a newer one replaces.
func (e *StatefulEntry) IsOfOldPath() bool { return e.Known.IsReplacing(e.PathID()) }

func (t *Tracker) readStateful(objects *dissect.LSPEntry, table *Table) *StatefulEntry {
	e := &t.entry
	e.begin(objects.Objects, table)
	e.LSPEntry, e.Objects, e.lspTLVs = objects, objects.Objects, lspTLVs{}
	if e.Has(dissect.ClassPathAttrib) {
		e.readLeadingPath()
	}
	if e.SRP != nil {
		e.readSetup(e.SRP.TLVs)
	}
	if object := e.LSP; object != nil {
		e.findTLVs(object.TLVs)
		e.findLSP(object.PLSPID, e.Name)
		e.Extended = object.P2MP || object.Fragmented
	}
	e.Extended = e.Extended || e.isLabelInstruction()
	e.readGroups(e.Associations)

	// A route whose hops are deferred has only IPv4 ones.
	e.hasSegments = e.ERO != nil && HasHop[*dissect.SRHop](e.ERO.Subobjects) || e.RRO != nil && HasHop[*dissect.SRHop](e.RRO.Subobjects)
	e.hasSRv6 = !e.hasSegments && (e.ERO != nil && HasHop[*dissect.SRv6Hop](e.ERO.Subobjects) || e.RRO != nil && HasHop[*dissect.SRv6Hop](e.RRO.Subobjects))

	e.form.note(WithSRP, e.SRP != nil)
	e.form.note(WithLSP, e.LSP != nil)
	e.form.note(WithERO, e.ERO != nil)
	e.form.note(WithName, e.HasName())
	e.form.note(WithIdentifiers, e.Identifiers != nil)
	e.form.note(WithStatefulVendorObject, len(e.Vendor) > 0)
	if e.gmpls {
		e.form.note(WithGMPLS, true)
		e.form.note(WithEndpoints, e.Has(dissect.ClassEndpoints))
	}
	if e.mayNameDomains() {
		e.form.note(WithDomainOrEXRS, slices.ContainsFunc(e.Objects, hasDomainOrEXRS))
	}
	if e.Extended && e.LSP != nil && e.Identifiers == nil {
		e.readTreeIdentifiers()
	}
	return e
}

// mayNameDomains spares the search in an entry whose only route is of IPv4 hops or of segments.
func (e *StatefulEntry) mayNameDomains() bool {
	return e.ERO != nil && len(e.ERO.Subobjects) > 0 && !e.hasSegments && !e.hasSRv6 || e.Intended.IRO != nil || e.Message.Has(dissect.ClassXRO)
}

// readTreeIdentifiers lets the paths of a P2MP LSP be told apart as any others are (RFC 8623 §7.1.1).
func (e *StatefulEntry) readTreeIdentifiers() {
	if ids := dissect.FindTLV[*dissect.P2MPLSPIdentifiers](e.LSP.TLVs); ids != nil {
		e.treeIdentifiers = dissect.LSPIdentifiers{
			TLVHeader: ids.TLVHeader, Sender: ids.Sender, LSPID: ids.LSPID, TunnelID: ids.TunnelID, Endpoint: netip.IPv4Unspecified(),
		}
		e.Identifiers = &e.treeIdentifiers
	}
}

// isLabelInstruction reports that the entry is about labels, of an LSP that may be
// another router's (RFC 9050 §6).
func (e *StatefulEntry) isLabelInstruction() bool { return e.ERO == nil && e.Has(dissect.ClassCCI) }

// relayed reports that the report is of a PCC's LSP, which one PCE passes on to another.
// It names that PCC by its SPEAKER-ENTITY-ID (draft-ietf-pce-state-sync).
func (e *StatefulEntry) relayed() bool {
	t := e.Table
	if e.SpeakerID == nil {
		return false
	}
	if !e.LSP.Create && t.origin == "" {
		t.origin = string(e.SpeakerID.ID)
	}
	t.Relays = t.Relays || e.Receiver.Table.Reporting || !e.LSP.Create && t.origin != string(e.SpeakerID.ID)
	return t.Relays
}

func (t *Tracker) publishStateful(e *StatefulEntry) {
	t.outlets.entry.Publish(&e.PathEntry.Entry)
	t.outlets.stateful.Publish(e)
	if e.Session.Agreed.Relax != No {
		t.publishRelaxed(e)
	}
}

func (t *Tracker) publishVersion(e *PathEntry, object *dissect.LSP, version *dissect.LSPDBVersion) {
	if version != nil {
		PublishFrom(&t.outlets.version, &t.Bus, VersionSent{e, object, version})
	}
}

// publishParts publishes the tree, the steering, the routes and the associations of an entry.
func (t *Tracker) publishParts(e *StatefulEntry) {
	if e.Extended || len(e.Sender.unfinished) > 0 {
		t.publishTree(e)
	}
	if e.steers {
		t.publishSteering(e)
	}
	if e.pathLimit != nil || e.Has(dissect.ClassPathAttrib) {
		PublishFrom(&t.outlets.multipathed, &t.Bus, Multipathed{&e.PathEntry, e.pathLimit, e.Kind == Report && (e.LSP.Remove || e.IsOfOldPath())})
	}
	if e.hasSegments || e.hasSRv6 || e.Extended || e.Message.Has(dissect.ClassPathAttrib) {
		t.publishRoutes(&e.PathEntry)
	}
	t.publishAlgorithms(&e.PathEntry, e.Intended.LSPA)
	for i := range e.groups.list {
		a := &e.groups.list[i]
		if a.Leaves {
			Publish(&t.Bus, &Left{e, a})
		}
		t.publishAssociation(&e.PathEntry, a)
	}
}

// laterEntries returns those of the message after this one.
func (e *StatefulEntry) laterEntries() []dissect.LSPEntry {
	entries := e.Message.Reports
	switch e.Message.Type {
	case dissect.MessagePCUpd:
		entries = e.Message.Updates
	case dissect.MessagePCInitiate:
		entries = e.Message.Initiations
	}
	return entries[len(entries)-e.Later:]
}
