// Package rfc9752 judges where vendor information stands, and its use in stateful messages.
package rfc9752

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Document is its rules.
var Document = judge.Document{Name: "RFC 9752", Rules: []*judge.Rule{misplaced, rejected}}

var misplaced = &judge.Rule{
	ID: "vendor-info-misplaced", Section: "2", Level: judge.Must, Severity: judge.Warning,
	Repeat:  judge.OncePerSide,
	Summary: "A VENDOR-INFORMATION object in a place where none is allowed",
	Meaning: "Vendor objects may follow the path of a report, an update or an instantiation, and the RP or an SVEC in a PCReq or PCRep (RFC 7470 §2). " +
		"Anywhere else vendor data belongs in the TLV.",
	Why:        "A strict parser drops the object, or all that follows it.",
	UsualCause: "The object is written straight after the LSP object.",
	Judge: judge.On(func(v *judge.Verdict, sent *track.VendorObjectSent) {
		m := sent.Message
		if len(m.Faults) > 0 || m.Type == dissect.MessagePCErr || dissect.FindObject[*dissect.VendorInformation](m.Objects) == nil {
			return
		}
		if vendor, where := firstMisplaced(m); v.Breaks(vendor != nil) {
			v.Blame(vendor.Span, "A VENDOR-INFORMATION object appears %s.", where)
		}
	}),
}

func firstMisplaced(m *dissect.Message) (vendor *dissect.VendorInformation, where string) {
	switch m.Type {
	case dissect.MessagePCReq, dissect.MessagePCRep:
		vendor, _ = m.Objects[0].(*dissect.VendorInformation)
		return vendor, "before any RP or SVEC"
	case dissect.MessageOpen, dissect.MessageKeepalive, dissect.MessagePCNtf, dissect.MessageClose:
		return dissect.FindObject[*dissect.VendorInformation](m.Objects), fmt.Sprintf("in a message of type %s, which takes none", m.Type)
	}
	for _, entries := range [...][]dissect.LSPEntry{m.Reports, m.Updates, m.Initiations} {
		for i := range entries {
			if vendor, where = misplacedInEntry(m.Type, &entries[i]); vendor != nil {
				return vendor, where
			}
		}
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
	for _, object := range entry.Objects {
		if h := object.Header(); h.Offset > vendor.Offset && comesFirst(t, h.Class) {
			return vendor, fmt.Sprintf("before the %s object; it belongs after the path and its attributes", h.Class)
		}
	}
	return nil, ""
}

// comesFirst reports that the grammar of the message has the class before the vendor objects.
func comesFirst(t dissect.MessageType, class dissect.ObjectClass) bool {
	switch class {
	case dissect.ClassSRP, dissect.ClassLSP, dissect.ClassAssociation, dissect.ClassERO,
		dissect.ClassLSPA, dissect.ClassBandwidth, dissect.ClassMetric, dissect.ClassIRO:
		return true
	}
	return class == dissect.ClassRRO && t == dissect.MessagePCRpt || class == dissect.ClassEndpoints && t == dissect.MessagePCInitiate
}

var rejected = &judge.Rule{
	ID: "vendor-info-rejected", Section: "2", Level: judge.Must, Severity: judge.Warning,
	Summary: "A stateful message is refused for its vendor object",
	Meaning: "A receiver that knows the object must ignore an Enterprise Number that it does not know. " +
		"This flags a PCErr of Error-Type 4 that echoes the object with its P flag clear; Error-Type 3 only says that the class is new to the receiver, and is not a fault.",
	Why:        "An LSP fails only because one vendor's equipment does not know another's extension.",
	UsualCause: "The P flag procedure of path requests is applied to stateful messages.",
	Judge: judge.On(func(v *judge.Verdict, sent *track.VendorObjectSent) {
		if m := sent.Message; len(m.Reports)+len(m.Updates)+len(m.Initiations) > 0 {
			v.Pass()
		}
	}).And(
		judge.On(func(v *judge.Verdict, r *answers.Refusal) { forbidRejection(v, r.Error, r.Exchange) }),
		judge.On(func(v *judge.Verdict, a *answers.Answered) { forbidRejection(v, a.Error, a.Exchange) }),
	),
}

func forbidRejection(v *judge.Verdict, sent *answers.PCErr, x *track.Exchange) {
	const notSupported = 4
	if !sent.SaysType(notSupported) || !sent.EchoesOptionalVendor || len(sent.RequestIDs) > 0 {
		return
	}
	stateful := len(sent.SRPIDs) > 0 || sent.From.Peer.Form.Ever(track.WithStatefulVendorObject)
	// RFC 9753 lets the P flag make the object mandatory.
	if !stateful || sent.From.Session.Agreed.Relax == track.Yes {
		return
	}
	finding := v.Blame(sent.Span, "The %s refused the vendor object of a stateful message with PCErr %s; an unknown Enterprise Number must be ignored.", sent.From, phrase.Codes(sent.Codes...))
	if x != nil {
		finding.Beside("Request", x.Mark)
	}
}
