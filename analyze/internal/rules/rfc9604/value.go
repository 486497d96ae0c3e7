package rfc9604

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var misplaced = &judge.Rule{
	ID: "binding-misplaced", Section: "5", Level: judge.Must, Severity: judge.Error,
	Repeat:     judge.OncePerSide,
	Summary:    "A TE-PATH-BINDING TLV in a message or object that may not have one",
	Meaning:    "The TLV belongs in the LSP object of a PCRpt, PCUpd or PCInitiate. A PCErr may return it.",
	Why:        "A receiver that knows the TLV must close the session, with reason 3.",
	UsualCause: "The LSP object of a report is reused in a path request.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		forbidOutside(v, s.Message, s.Objects, dissect.ClassLSP)
	}).And(
		judge.On(func(v *judge.Verdict, r *track.PathRequested) { forbidOutside(v, r.Message, r.Objects, nowhere) }),
		judge.On(func(v *judge.Verdict, r *track.Replied) { forbidOutside(v, r.Message, r.Objects, nowhere) }),
		judge.On(func(v *judge.Verdict, o *track.Opened) { forbidOutside(v, o.Message, o.Message.Objects, nowhere) }),
		judge.On(func(v *judge.Verdict, n *track.Notified) { forbidOutside(v, n.Message, n.Objects, nowhere) }),
	),
}

const nowhere dissect.ObjectClass = 0

func forbidOutside(v *judge.Verdict, m *dissect.Message, objects []dissect.Object, home dissect.ObjectClass) {
	for _, object := range objects {
		h := object.Header()
		if tlv := dissect.FindTLV[*dissect.PathBinding](h.TLVs); tlv != nil && v.Breaks(h.Class != home) {
			v.Blame(tlv.Span, "The %s has a TE-PATH-BINDING TLV in its %s object.", m.Type, h.Class)
			return
		}
	}
}

var badLabel, invalidSID = judge.PCErr(10, 2), judge.PCErr(32, 1)

var labelReserved = &judge.Rule{
	ID: "binding-label-reserved", Section: "5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 2).Or(32, 1),
	Allows: judge.PCErr(32, 2), Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "A binding label from 0 to 15",
	Meaning:    "Those labels are reserved. A PCE answers PCErr 10/2 (Bad label value) and a PCC 32/1 (Invalid SID), if it knows the TLV.",
	Why:        "No packet can be steered into the LSP by that label.",
	UsualCause: "The label is not shifted into the top 20 bits, or 0 is sent for \"none\" where the TLV should be empty.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		const lastReserved = 15
		if !hasTLV(s) {
			return
		}
		for tlv := range s.BindingTLVs {
			value, ok := track.BindingOf(tlv)
			switch {
			case !ok || s.Withdraws(tlv) || !value.IsLabel() || value.Label > lastReserved:
				continue
			case s.Alive && s.Known.Steering.OrNone().Binds(value):
				v.Excuse() // the fault lies with whoever bound it first
				continue
			case s.Kind == track.Report:
				blame(v, s, badLabel, tlv.Span, "%s is bound to the reserved %s.", s.Label, named(value))
			default:
				blame(v, s, invalidSID, tlv.Span, "%s asks for a binding to the reserved %s.", s.Title(), named(value))
			}
			return
		}
		v.Pass()
	}),
}

var structureInvalid = &judge.Rule{
	ID: "binding-structure-invalid", Section: "4.1", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(10, 37),
	Allows: invalidSID, Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "An SRv6 binding SID whose parts are longer than 128 bits",
	Meaning:    "The lengths of the block, node, function and argument must add up to 128 at most.",
	Why:        "The receiver must refuse the whole message.",
	UsualCause: "The length of the whole locator is given for the node, or offsets for lengths.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		const sidBits = 128
		if !hasTLV(s) {
			return
		}
		for tlv := range s.BindingTLVs {
			if tlv.Type != track.BindsStructuredSID || tlv.Empty {
				continue
			}
			p := tlv.Structure
			if bits := int(p.Block) + int(p.Node) + int(p.Function) + int(p.Argument); v.Breaks(bits > sidBits && !s.Withdraws(tlv)) {
				blame(v, s, v.Rule().Owes, tlv.Span, "%s has the binding SID %s, whose parts add up to %d bits (%d + %d + %d + %d).",
					s.Title(), tlv.SID, bits, p.Block, p.Node, p.Function, p.Argument)
				return
			}
		}
	}),
}

var typesInconsistent = &judge.Rule{
	ID: "binding-types-inconsistent", Section: "5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(32, 5),
	Repeat: judge.OnceWhileWrong, Unless: judge.Idle | judge.Echoed,
	Summary:    "One label or SID is bound under two binding types",
	Meaning:    "An LSP object may give a label as type 0 or 1, and an SRv6 SID as type 2 or 3, but not as both. It may withdraw one and add the other.",
	Why:        "The receiver must refuse the whole message.",
	UsualCause: "Both forms are sent, so that any peer finds one that it reads.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		if !hasTLV(s) {
			return
		}
		types := map[track.Binding]uint8{}
		for tlv := range s.BindingTLVs {
			value, ok := track.BindingOf(tlv)
			if !ok || s.Withdraws(tlv) {
				continue
			}
			if first, seen := types[value]; seen && first != tlv.Type {
				blame(v, s, v.Rule().Owes, tlv.Span, "%s binds %s as both type %d and type %d.", s.Title(), named(value), first, tlv.Type)
				return
			}
			types[value] = tlv.Type
		}
		v.Pass()
	}),
}

var emptyRepeated = &judge.Rule{
	ID: "binding-empty-repeated", Section: "5", Level: judge.Should, Severity: judge.Warning,
	Repeat: judge.OncePerSide, Unless: judge.Idle,
	Summary:    "A request has two empty TE-PATH-BINDING TLVs of one type",
	Meaning:    "An empty TLV asks the PCC to choose a value. There should be one at most for each binding type.",
	Why:        "The PCC ignores the others, and allocates one value.",
	UsualCause: "A TLV is added for each binding that is wanted.",
	Judge: judge.On(func(v *judge.Verdict, s *track.Steered) {
		var seen [256]bool
		for tlv := range s.BindingTLVs {
			if !tlv.Empty || s.Withdraws(tlv) || s.Kind == track.Report {
				continue
			}
			if v.Breaks(seen[tlv.Type]) {
				v.Blame(tlv.Span, "%s has a second empty TE-PATH-BINDING TLV of type %d.", s.Title(), tlv.Type)
				return
			}
			seen[tlv.Type] = true
		}
	}),
}
