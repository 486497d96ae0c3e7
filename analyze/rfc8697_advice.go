package analyze

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var associationAdviceRules = []*Rule{associationRangeMissing, associationUnknownInRequest, associationRepeated}

// sharesIDs holds the types whose groups may be dynamic or configured:
// disjoint (RFC 8800) and bidirectional (RFC 9059).
var sharesIDs = []dissect.AssociationType{2, 4, 5}

var associationRangeMissing = &Rule{
	ID: "association-range-missing", Citation: rfc("8697", "5.1"), Level: Should, Severity: Note,
	Summary: "The source of a group announced no operator-configured range for its type",
	Meaning: "For a type that may be dynamic or configured, such as disjoint (RFC 8800 §5.1), the Open should say which IDs are the operator's. " +
		"It is told when a side first uses such a group with its own address as the source.",
	Why:        "A dynamic group may get the ID of a configured one.",
	UsualCause: "The TLV is not implemented.",
	on:         onOpen | onJoin, repeat: habit,
	judge: func(c *check) {
		ranged := &c.sender.conduct.rangedTypes
		if c.open != nil {
			*ranged = nil
			if tlv := dissect.FindTLV[*dissect.AssociationRanges](c.open.TLVs); tlv != nil {
				for _, r := range tlv.Ranges {
					*ranged = append(*ranged, r.Type)
				}
			}
			return
		}
		key := c.join.key
		if !slices.Contains(sharesIDs, key.kind) || key.source != addressOf(c.sender.address()) || c.blamed {
			return
		}
		if c.knows(c.sender.announced() != nil) && c.breaks(!slices.Contains(*ranged, key.kind)) {
			c.blame(c.join.span(), "The %s is the source of %s, of type %d (%s), and its Open has no operator-configured range for that type.",
				c.sender.name(), key, uint16(key.kind), key.kind).because("Open", c.sender.opening.mark, "")
		}
	},
}

var associationUnknownInRequest = &Rule{
	ID: "association-unknown-in-request", Citation: rfc("8697", "6.4"), Level: Advisory, Severity: Note,
	Summary: "A path request names a path protection group that has no reported member",
	Meaning: "A PCE must answer 26/4 to a request for a group that it does not know. " +
		"It may have learnt of the group in another way, so no PCErr is owed.",
	Why:        "A strict PCE refuses the request, and another has no member to keep the path away from.",
	UsualCause: "The PCC asks for both paths before it reports either.",
	on:         onRequest, repeat: habit, allows: codes(code(26, 4)),
	judge: func(c *check) {
		for _, object := range c.request.Associations {
			if object.Type != dissect.AssociationProtection {
				continue
			}
			if known := c.table.groups.get(groupKeyOf(object)) != nil; c.knows(known || c.table.complete()) && c.breaks(!known) {
				c.blame(object.Span, "The path request is for path protection group %d of %s, of which no member has been reported.", object.ID, object.Source)
				return
			}
		}
	},
}

var associationRepeated = &Rule{
	ID: "association-repeated", Citation: rfc("8697", "6.3.1"), Level: Should, Severity: Note,
	Summary: "A later report repeats a path protection association that has not changed",
	Meaning: "After an LSP's first report, only associations that change should be sent. " +
		"Nearly every PCC repeats them, so this is judged only under --strict.",
	Why:        "It does no harm, but a PCE that relies on the repetition fails with a PCC that follows the RFC.",
	UsualCause: "Every report is built from the LSP's whole state.",
	on:         onAssociation, repeat: habit, strictOnly: true,
	judge: func(c *check) {
		object := c.association
		// Other types have information that the tracker does not keep, and which may be what changed.
		if !c.isReport() || !c.wasAlive || c.entry.LSP.Sync || c.exchange != nil || object.Type != dissect.AssociationProtection {
			return
		}
		m := c.lsp.membership(groupKeyOf(object), false)
		unchanged := m != nil && !object.Remove && len(c.lsp.paths) == 1 && c.isOnlyPath() && m.statement == statementOf(object, m.tunnel)
		if c.breaks(unchanged) {
			c.blame(object.Span, "%s repeats its association with group %d, which has not changed.", c.what(), object.ID)
		}
	},
}
