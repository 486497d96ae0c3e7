package analyze

import (
	"bytes"
	"cmp"
	"encoding/binary"

	"github.com/pcepdump/pcepdump/dissect"
)

// receiveReport judges a state report against what was known, and then applies it.
func (c *check) receiveReport(entry *dissect.LSPEntry) {
	t := &c.sender.asPCC
	t.reporting = true
	c.readEntry(entry, t)
	c.kind = entryReport
	var key exchangeKey
	if entry.SRP != nil {
		key = keyOf(c.sender, srpEcho, entry.SRP.ID)
		c.exchange = c.echoedRequest()
	}
	x := c.exchange

	switch {
	case c.damaged(&entry.Entry):
		c.receiveDamagedReport()
	case entry.LSP == nil:
		t.partial = true
		c.run(onReport)
	case entry.LSP.PLSPID == 0 && x != nil && x.kind == entryInstantiate:
		c.run(onReport) // no marker, but the report of an LSP that was not created
	case entry.LSP.PLSPID == 0:
		c.kind = entryMarker
		c.run(onMarker)
		if !entry.LSP.Sync {
			t.endSync(c.at)
		}
	default:
		c.receiveLSPReport()
	}
	if c.label != (lspLabel{}) {
		c.mention(c.label)
	}
	if x != nil {
		c.settle(x, actedOn)
	}
	c.awaitError(key)
}

// echoedRequest returns the request that the report answers, or nil. Some PCCs
// repeat an LSP's last SRP-ID for ever, so the ID alone is not enough.
func (c *check) echoedRequest() *exchange {
	x := c.session.ledger.byKey[keyOf(c.receiver, srpRequest, c.entry.SRP.ID)]
	if x == nil || !c.sender.received(x.offset) {
		return nil
	}
	forAnother := x.label.id != 0 && c.label.id != 0 && x.label.id != c.label.id
	if x.kind == entryInstantiate {
		isOld := c.lsp != nil && c.label.id != x.label.id || c.entry.LSP != nil && c.entry.LSP.Sync
		// Unless the capture shows that the LSP is new, only its name ties it to the request.
		mayBeOld := c.lsp == nil && !c.table.whole()
		forAnother = (isOld || mayBeOld && c.name != nil && x.label.name != "") && c.label.name != x.label.name
	}
	if forAnother {
		x.echoedElsewhere = true
		return nil
	}
	return x
}

// receiveDamagedReport keeps what a malformed report shows, and doubts the rest.
func (c *check) receiveDamagedReport() {
	t := c.table
	t.partial = true
	if c.exchange != nil {
		c.exchange.doubtful = true
	}
	if c.label.id == 0 {
		t.sync.epoch = noEpoch // it may have been the marker
		return
	}
	if c.lsp == nil {
		c.introduce()
	}
	c.applyFlags()
	t.doubt(c.lsp)
}

func (c *check) receiveLSPReport() {
	c.claims.note(undelegated, !c.entry.LSP.Delegate)
	c.claims.note(strayIdentity, c.speakerID != nil && !c.entry.LSP.Create)
	c.isNew = no
	if c.lsp == nil {
		c.introduce()
	} else if !c.wasAlive {
		c.table.resume(c.lsp)
	}

	c.run(onReport)
	if !c.wasAlive {
		c.run(onFirstReport)
	}
	if c.confirms() {
		c.run(onConfirmation)
	}
	c.judgeEntryRoutes()
	c.judgeAssociations(c.entry.Associations)

	c.table.noteSyncFlag(c.entry.LSP.Sync)
	c.retirePendingCreation()
	delegationChanged := c.applyFlags()
	if c.entry.LSP.Remove {
		c.applyRemoval(delegationChanged)
	} else {
		c.applyPath(delegationChanged)
	}
}

// confirms reports that the report is, beyond doubt, the first answer to c.exchange.
func (c *check) confirms() bool {
	x := c.exchange
	return x != nil && !x.doubtful && x.intact()
}

// confirmsCreation reports that the report is the first of an LSP that the PCE asked for.
func (c *check) confirmsCreation() bool {
	return !c.wasAlive && c.confirms() && c.exchange.kind == entryInstantiate
}

// introduce makes the record of an LSP that is not in the table, and decides
// whether this is its first report.
func (c *check) introduce() {
	t, id := c.table, c.label.id
	l := &lsp{id: id, firstSeen: c.at.message, existence: c.offset, delegation: alwaysKnown, epoch: t.pcc.epoch}
	before := t.removed[id]
	switch {
	case c.confirmsCreation():
		c.isNew = yes
	case before != nil && c.resignals(before):
		// The name stays bound to the PLSP-ID for the session (RFC 8231 §7.3.2).
		c.isNew, c.label.name = no, before.name
		l.wrong = before.wrong
	case !t.whole(), before == nil && t.wasRemoved(id):
		c.isNew = unsure
	default:
		c.isNew = yes
	}
	l.pathsKnown = c.isNew == yes || t.whole()
	delete(t.removed, id)
	t.add(l)
	c.lsp = l
}

// resignals reports whether the report brings back an LSP whose last path was
// removed before its next was reported.
func (c *check) resignals(before *lsp) bool {
	sameName := c.name == nil || c.label.name == before.name
	sameTunnel := c.identifiers == nil || len(before.paths) == 0 || tunnelOf(c.identifiers) == before.paths[0].tunnel
	return before.removal != wholeRemoved && sameName && sameTunnel
}

// retirePendingCreation stops an instantiation from counting beside the LSP that
// it made, also when the PCC did not echo its SRP-ID.
func (c *check) retirePendingCreation() {
	if c.wasAlive || !c.entry.LSP.Create {
		return
	}
	if x := c.session.ledger.creating[c.label.name]; x != nil {
		x.withdraw()
	}
}

func (c *check) applyFlags() (delegationChanged bool) {
	l, object := c.lsp, c.entry.LSP
	delegationChanged = l.delegated != object.Delegate
	if delegationChanged || !c.wasAlive {
		l.delegationMessage = c.at.message
		if c.isNew != yes {
			l.delegation = c.offset
		}
	}
	l.delegated, l.created = object.Delegate, object.Create || c.wasAlive && l.created || c.confirmsCreation()
	takenUpAgain := c.confirms() && c.exchange.keepsDelegation && c.exchange.nextForLSP == nil
	l.returned = l.returned && l.delegated && !takenUpAgain
	l.last, l.epoch, l.peerEpoch = c.at, c.sender.epoch, c.receiver.epoch
	if c.echoesUnseenRequest() {
		l.peerEpoch = noEpoch // that request may have returned or deleted it
	}
	if c.statesSetup || !object.Remove {
		l.setup = c.apparentSetup()
	}
	if c.label.name != l.name || c.name != nil && !l.nameKnown {
		c.table.rename(l, c.label.name)
	}
	return delegationChanged
}

func (c *check) echoesUnseenRequest() bool {
	srp := c.entry.SRP
	return srp != nil && srp.ID != 0 && c.exchange == nil && !c.receiver.srpIDs.has(srp.ID)
}

// apparentSetup returns the stated setup type, or else the one that the hops show.
func (c *check) apparentSetup() dissect.SetupType {
	switch intended, recorded := intendedHops(c.entry), recordedHops(c.entry); {
	case c.statesSetup:
		return c.setup
	case len(intended)+len(recorded) == 0 && c.lsp != nil:
		return c.lsp.setup
	case c.hasSegments:
		return dissect.SetupSR
	case c.hasSRv6:
		return dissect.SetupSRv6
	}
	return dissect.SetupRSVP
}

func (c *check) applyRemoval(delegationChanged bool) {
	t, l := c.table, c.lsp
	reportedGroups := t.reportedGroups
	how := wholeRemoved
	if deleted := c.entry.SRP != nil && c.entry.SRP.Remove || t.beingDeleted(l); !deleted {
		how = t.removePath(l, c.identifiers)
	}
	if how == notRemoved {
		l.state = l.bestState()
		if delegationChanged && !l.delegated {
			// A clear D flag may speak only of the path that goes, so it proves nothing either way.
			l.delegated, l.peerEpoch = true, noEpoch
		}
	} else {
		l.existence = c.offset
		t.remove(l, how)
		// The tunnel stays, to tell a re-signalled LSP from a new one.
		l.paths = l.paths[:0]
		if c.identifiers != nil {
			l.paths = append(l.paths, path{tunnel: tunnelOf(c.identifiers)})
		}
	}
	c.noteDissolved(reportedGroups)
}

func (c *check) applyPath(delegationChanged bool) {
	l := c.lsp
	p, rerouted := c.table.reportedPath(l, c.identifiers, c.entry.LSP.State)
	state := l.bestState()
	changed := c.storeRoute(p) || delegationChanged || state != l.state
	l.state = state

	if len(c.entry.Associations) > 0 || l.memberships != nil || c.exchange != nil {
		changed = c.applyMemberships(p, rerouted) || changed
	}
	if changed {
		c.reviewPairs(l)
	}
}

// storeRoute keeps the objects that describe the path, and says if they changed.
func (c *check) storeRoute(p *path) bool {
	entry, a := c.entry, c.session.lane
	objects := a.scratch[:0]
	objects = append(objects, 1<<5, byte(dissect.MessagePCRpt), 0, 0)
	if entry.ERO != nil {
		objects = append(objects, c.message.Bytes(entry.ERO.Span)...)
	}
	if entry.RRO != nil {
		objects = append(objects, c.message.Bytes(entry.RRO.Span)...)
	}
	if bandwidth := cmp.Or(entry.Actual.Bandwidth, entry.Intended.Bandwidth); bandwidth != nil {
		objects = append(objects, c.message.Bytes(bandwidth.Span)...)
	}
	for _, vendor := range entry.Vendor {
		objects = append(objects, c.message.Bytes(vendor.Span)...)
	}
	binary.BigEndian.PutUint16(objects[2:], uint16(len(objects)))
	a.scratch = objects
	if bytes.Equal(objects, p.objects) {
		return false
	}
	p.objects = append(p.objects[:0], objects...)
	p.footprint = footprintOf(&Route{Intended: intendedHops(entry), Actual: recordedHops(entry)}, p.destination)
	return true
}
