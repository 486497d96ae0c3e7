package analyze

import "github.com/pcepdump/pcepdump/dissect"

// receiveLSPRequest judges an entry of a PCUpd or PCInitiate, and begins the wait
// for its answer. It changes no LSP: only a report does.
func (c *check) receiveLSPRequest(entry *dissect.LSPEntry) {
	c.readEntry(entry, &c.receiver.asPCC)
	c.claims.note(noEndpoints, entry.Endpoints == nil)
	c.claims.note(nonzeroPLSPID, c.label.id != 0)
	if c.lsp != nil && c.lsp.name != "" {
		c.label.name = c.lsp.name
	}
	var key exchangeKey
	if entry.SRP != nil {
		key = keyOf(c.sender, srpRequest, entry.SRP.ID)
	}
	// For a request, c.exchange is an unanswered one with the same SRP-ID.
	c.exchange = c.session.ledger.byKey[key]

	var proposed proposal
	on := c.classify()
	if c.damaged(&entry.Entry) {
		c.kind = entryUnclear
		c.sender.lostRequest = true
	} else {
		c.run(on)
		c.judgeEntryRoutes()
		c.judgeAssociations(entry.Associations)
		if len(entry.Associations) > 0 && (c.kind == entryUpdate || c.kind == entryInstantiate) {
			proposed = c.propose()
		}
	}

	x := c.await(key, c.kind, start(&entry.Entry))
	x.adopt(proposed)
	x.setup, x.intendsSetup = c.setup, c.intendsSetup()
	x.doubtful = x.doubtful || key == 0 && len(x.causes) == 0 // a PCErr needs no ID to be found
	if twin := c.exchange; twin != nil {
		// No answer can be told to be for one and not the other, unless a gap hid the first's.
		x.ambiguous = twin.intact()
		x.doubtful, twin.doubtful, twin.ambiguous = x.doubtful || x.ambiguous, true, true
	}
	if entry.ERO != nil {
		x.route = append(x.route, c.message.Bytes(entry.ERO.Span)...)
	}
	if key != 0 {
		c.sender.srpIDs.add(key.id())
	}
	c.noteIntent(x)
	if c.label != (lspLabel{}) {
		c.mention(c.label)
	}
}

// classify sets the kind of the request, and returns the trigger of its rules.
func (c *check) classify() trigger {
	entry := c.entry
	srp, object := entry.SRP, entry.LSP
	var on trigger
	c.kind, on = entryUnclear, onOtherRequest
	switch isUpdate := c.message.Type == dissect.MessagePCUpd; {
	case object == nil, c.message.Has(dissect.ClassCCI) && entry.Has(dissect.ClassCCI):
	case isUpdate && object.Sync:
		c.kind, on = entrySyncTrigger, onSyncTrigger
	case isUpdate && srp != nil && srp.ControlRequest:
		c.kind = entryControl
	case isUpdate:
		c.kind, on = entryUpdate, onUpdate
	case srp != nil && srp.Remove:
		c.kind, on = entryDelete, onDelete
	case !c.onlySRPAndLSP(), srp != nil && object.PLSPID == 0:
		c.kind, on = entryInstantiate, onInstantiate
	case srp != nil:
		c.kind, on = entryReclaim, onReclaim
	}
	return on
}

func (c *check) onlySRPAndLSP() bool {
	for _, object := range c.entry.Objects {
		if class := object.Header().Class; class != dissect.ClassSRP && class != dissect.ClassLSP && class != dissect.ClassVendorInformation {
			return false
		}
	}
	return true
}

// noteIntent records what the PCE now expects, which excuses later messages of both sides.
func (c *check) noteIntent(x *exchange) {
	t, l, ledger := c.table, c.lsp, &c.session.ledger
	if c.label.id != 0 && c.kind != entryInstantiate {
		ledger.fileUnderLSP(x)
	}
	switch c.kind {
	case entryUpdate, entryUnclear:
		x.keepsDelegation = c.kind == entryUpdate && c.entry.LSP.Delegate
		if l != nil && !c.entry.LSP.Delegate && c.message.Type == dissect.MessagePCUpd {
			l.returned, x.returns = true, true
		}
	case entrySyncTrigger:
		t.sync.triggered = t.sync.triggered || c.label.id == 0
	case entryDelete:
		if c.label.id == 0 {
			t.deleteAll = c.at.message
		} else if l != nil {
			l.deleting, l.deletionID = true, x.key.id()
		}
	case entryInstantiate:
		x.attributes = attributesOf(c.entry)
		if ledger.creating == nil {
			ledger.creating = map[string]*exchange{}
		}
		ledger.creating[c.label.name] = x
	}
}

// exists says whether the LSP that a request names is on the PCC, as far as the
// sender had time to know. If a removal crossed the request, it excuses the sender.
func (c *check) exists() certainty {
	t := c.table
	gone := t.removed[c.label.id]
	switch {
	case c.wasAlive:
		return yes
	case c.lsp != nil:
		return unsure
	case gone != nil && gone.epoch == t.pcc.epoch && gone.removal != lastKnownPathRemoved:
		if c.hadTimeFor(gone.existence) {
			return no
		}
	case gone != nil:
		c.excuse()
	case t.complete() && (!t.wasRemoved(c.label.id) || c.hadTimeFor(t.forgottenRemoval)):
		return no
	}
	return unsure
}

// isDelegated says whether the living LSP that a request names is delegated to its
// sender. If a revocation crossed the request, it excuses the sender.
func (c *check) isDelegated() certainty {
	switch l := c.lsp; {
	case !c.wasAlive:
		return unsure
	case l.delegated:
		if l.returned {
			c.excuse()
		}
		return yes
	case c.hadTimeFor(l.delegation):
		return no
	}
	return unsure
}

// missingLSP words why an LSP does not exist.
func (c *check) missingLSP(finding *Finding) {
	if gone := c.table.removed[c.label.id]; gone != nil {
		finding.because("Removal", gone.last, "The PCC removed "+gone.label().String()+".")
	} else {
		finding.because("End of sync", c.table.sync.at, "")
	}
}
