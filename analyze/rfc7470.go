package analyze

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var vendorRules = []*Rule{vendorInfoMisplaced, vendorInfoRejected}

var vendorInfoMisplaced = &Rule{
	ID: "vendor-info-misplaced", Citation: rfc("9752", "2"), Level: Must, Severity: Warning,
	Summary: "A VENDOR-INFORMATION object where the grammar has none",
	Meaning: "Vendor objects may follow the path of a report, an update or an instantiation, and the RP or an SVEC in a PCReq or PCRep (RFC 7470 §2). " +
		"Anywhere else vendor data belongs in the TLV.",
	Why:        "A strict parser drops the object, or all that follows it.",
	UsualCause: "The object is written straight after the LSP object.",
	on:         onMessage, about: vendorObject, repeat: habit,
	judge: func(c *check) {
		m := c.message
		if len(m.Faults) > 0 || m.Type == dissect.MessagePCErr || dissect.FindObject[*dissect.VendorInformation](m.Objects) == nil {
			return
		}
		if vendor, where := misplacedVendor(m); c.breaks(vendor != nil) {
			c.blame(vendor.Span, "A VENDOR-INFORMATION object stands %s.", where)
		}
	},
}

func misplacedVendor(m *dissect.Message) (vendor *dissect.VendorInformation, where string) {
	switch m.Type {
	case dissect.MessagePCRpt, dissect.MessagePCUpd, dissect.MessagePCInitiate:
		for _, entries := range [...][]dissect.LSPEntry{m.Reports, m.Updates, m.Initiations} {
			for i := range entries {
				if vendor, where = misplacedInEntry(m.Type, &entries[i]); vendor != nil {
					return vendor, where
				}
			}
		}
	case dissect.MessagePCReq, dissect.MessagePCRep:
		vendor, _ = m.Objects[0].(*dissect.VendorInformation)
		return vendor, "before any RP or SVEC"
	case dissect.MessageOpen, dissect.MessageKeepalive, dissect.MessagePCNtf, dissect.MessageClose:
		return dissect.FindObject[*dissect.VendorInformation](m.Objects), fmt.Sprintf("in a message of type %s, which takes none", m.Type)
	}
	return nil, ""
}

func misplacedInEntry(t dissect.MessageType, entry *dissect.LSPEntry) (vendor *dissect.VendorInformation, where string) {
	if len(entry.Vendor) == 0 {
		return nil, ""
	}
	vendor = entry.Vendor[0]
	if t == dissect.MessagePCInitiate && entry.SRP != nil && entry.SRP.Remove {
		return vendor, "in a deletion, which takes none"
	}
	g := grammars[t]
	for _, object := range entry.Objects {
		if h := object.Header(); h.Offset > vendor.Offset && int(h.Class) < len(g) && g[h.Class].rank != 0 {
			return vendor, fmt.Sprintf("before the %s object; it belongs after the path and its attributes", h.Class)
		}
	}
	return nil, ""
}

var vendorInfoRejected = &Rule{
	ID: "vendor-info-rejected", Citation: rfc("9752", "2"), Level: Must, Severity: Warning,
	Summary: "A stateful message is refused for its vendor object",
	Meaning: "A receiver that knows the object must ignore an enterprise that it does not know. " +
		"It is told by a 4/x that echoes the object with its P flag clear; 3/x only says that the class is new to the receiver, and is no fault.",
	Why:        "One vendor's extras stop the LSP at another's.",
	UsualCause: "The P flag procedure of path requests is applied to stateful messages.",
	on:         onOtherError | onAnswer | onLSPEntry, about: vendorObject,
	judge: func(c *check) {
		if c.answer == nil {
			if len(c.entry.Vendor) > 0 {
				c.breaks(false)
			}
			return
		}
		unsupported := slices.ContainsFunc(c.answer.codes, func(sent dissect.ErrorCode) bool { return sent.Type == 4 })
		if !unsupported || !c.answer.echoesOptionalVendor || len(c.answer.requestIDs) > 0 || c.suspicion != nil {
			return
		}
		stateful := len(c.answer.srpIDs) > 0 || c.receiver.claims.held&statefulVendorUsed != 0
		// RFC 9753 lets the P flag make the object mandatory.
		if stateful && c.session.agreed.relax != yes && c.breaks(true) {
			finding := c.blame(c.answer.span, "Answered %s to a stateful message's vendor object; an unknown enterprise must be ignored.", spelled(c.answer.codes))
			if c.exchange != nil {
				finding.because("Request", c.exchange.mark, "")
			}
		}
	},
}
