package summary

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

func (s *summary) report(e *dissect.LSPEntry) {
	if e.LSP != nil && e.LSP.PLSPID == 0 && !e.LSP.Sync {
		s.text = s.add("end of synchronization")
		return
	}
	if s.lsp(e.LSP); e.LSP != nil {
		s.sayIf(e.LSP.Remove, "removed")
		s.sayIf(!e.LSP.Remove, e.LSP.State.String())
		s.sayIf(e.LSP.Sync, "sync")
		s.sayIf(e.LSP.Delegate, "delegated")
		s.sayIf(e.LSP.Create, "PCE-initiated")
		if failure := dissect.FindTLV[*dissect.LSPErrorCode](e.LSP.TLVs); failure != nil {
			s.text = s.add(", error: ").add(failure.Code.String())
		}
	}
	s.details(e, e.LSP != nil && !e.LSP.Remove && !recordsHops(e))
}

func (s *summary) update(e *dissect.LSPEntry) {
	s.lsp(e.LSP)
	control := e.SRP != nil && e.SRP.ControlRequest
	s.sayIf(control, "asks for control")
	s.sayIf(e.LSP != nil && e.LSP.Sync, "asks for a resynchronization")
	s.sayIf(e.LSP != nil && !e.LSP.Delegate && !e.LSP.Sync && !control, "returns the delegation")
	s.details(e, e.LSP != nil && e.LSP.Delegate && !e.LSP.Sync && !control)
}

func (s *summary) initiation(e *dissect.LSPEntry) {
	deletes := e.SRP != nil && e.SRP.Remove
	switch {
	case e.LSP == nil:
	case deletes && e.LSP.PLSPID == 0:
		s.text = s.add("delete all")
	case deletes:
		s.text = s.named(s.add("delete "), e.LSP)
	case e.LSP.PLSPID != 0 && e.ERO == nil:
		s.text = s.named(s.add("reclaim "), e.LSP)
	default:
		s.text = s.named(s.add("create "), e.LSP)
	}
	s.endpoints(e.Endpoints)
	s.details(e, !deletes)
}

func (s *summary) details(e *dissect.LSPEntry, emptyTells bool) {
	s.srpID(e.SRP)
	s.steer()
	s.groups(e.Associations)
	s.bandwidth(e.Intended.Bandwidth)
	s.path(&e.Entry, e.ERO, emptyTells)
}

func (s *summary) lsp(lsp *dissect.LSP) {
	if lsp != nil {
		s.text = s.named(s.phrase(), lsp)
	}
}

// named adds an LSP to t as `"name" (PLSP-ID 3)`, or as much of that as is known,
// and makes it the entry's.
func (s *summary) named(t text, lsp *dissect.LSP) text {
	start, name := len(t), dissect.FindTLV[*dissect.SymbolicPathName](lsp.TLVs)
	known := s.find(lsp.PLSPID, name)
	if s.steering = known.Steering; name != nil {
		t = t.quoted(name.Name)
	} else if known.Name != "" {
		t = t.quoted([]byte(known.Name))
	}
	hasName := len(t) > start
	if lsp.PLSPID == 0 {
		return t.addIf(!hasName, "an LSP with no name")
	}
	return t.addIf(hasName, " (").add("PLSP-ID ").number(int(lsp.PLSPID)).addIf(hasName, ")")
}

// find returns what the analyzer knows of an LSP. It looks on from the one found
// before, as a message may tell of one LSP twice.
func (s *summary) find(id dissect.PLSPID, name *dissect.SymbolicPathName) analyze.LSPRef {
	for range s.lsps {
		if s.next == len(s.lsps) {
			s.next = 0
		}
		ref := s.lsps[s.next]
		s.next++
		if ref.PLSPID == id && (id != 0 || name == nil && ref.Name == "" || name != nil && ref.Name == string(name.Name)) {
			return ref
		}
	}
	return analyze.LSPRef{}
}

func (s *summary) steer() {
	if s.steering != nil && (s.steering.HasColor || len(s.steering.BindingSIDs) > 0) {
		s.text = present.AppendSteering(s.phrase(), s.steering)
	}
}

// policy returns that of the entry's LSP, or the zero one.
func (s *summary) policy() analyze.PolicyID {
	if s.steering == nil || s.steering.Candidate == nil {
		return analyze.PolicyID{}
	}
	return s.steering.Candidate.Policy
}

func (s *summary) srpID(srp *dissect.SRP) {
	if srp != nil && srp.ID != 0 {
		s.text = s.phrase().add("SRP-ID ").unsigned(srp.ID)
	}
}

// endpoints leaves out those that the policy will give.
func (s *summary) endpoints(ends *dissect.Endpoints) {
	if policy := s.policy(); ends != nil && (ends.Source != policy.HeadEnd || ends.Destination != policy.Endpoint) {
		s.text = ends.Destination.AppendTo(text(ends.Source.AppendTo(s.phrase())).add(" to "))
	}
}

func (s *summary) bandwidth(b *dissect.Bandwidth) {
	if b != nil && b.BytesPerSecond != 0 {
		rate := dissect.Field{Kind: dissect.FloatField, Unit: dissect.BytesPerSecond, Float: b.BytesPerSecond}
		s.text = rate.AppendValue(s.phrase())
	}
}

func (s *summary) groups(groups []*dissect.Association) {
	for _, group := range groups[:min(len(groups), maxEntries)] {
		role := dissect.FindTLV[*dissect.PathProtection](group.TLVs)
		if role == nil && s.policyGroup(group) {
			continue
		}
		t := s.phrase()
		switch {
		case group.Remove:
			t = t.add("leaves ")
		case role != nil && role.Protecting:
			t = t.add("protection in ")
		case role != nil:
			t = t.add("working in ")
		default:
			t = t.add("in ")
		}
		if role != nil && role.Type != 0 {
			t = t.add(role.Type.String())
		} else {
			t = t.add(group.Type.String())
		}
		s.text = t.add(" group ").number(int(group.ID))
	}
	s.sayIf(len(groups) > maxEntries, "...")
}

// policyGroup reports whether a group is a policy, and gives it unless the entry's steering has.
func (s *summary) policyGroup(group *dissect.Association) bool {
	id, named := present.PolicyOfObject(group)
	if own := s.policy(); !named || !group.Remove && own.Color == id.Color && own.Endpoint == id.Endpoint {
		return named
	}
	s.text = present.AppendPolicy(s.phrase().addIf(group.Remove, "leaves the policy of "), id)
	if tlv := dissect.FindTLV[*dissect.Preference](group.TLVs); tlv != nil && !group.Remove {
		s.text = s.add(", preference ").unsigned(tlv.Preference)
	}
	return true
}

func recordsHops(e *dissect.LSPEntry) bool {
	const header = 4
	return e.RRO != nil && e.RRO.Length > header
}
