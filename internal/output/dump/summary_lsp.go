package dump

import "github.com/pcepdump/pcepdump/dissect"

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
	s.details(e)
}

func (s *summary) update(e *dissect.LSPEntry) {
	s.lsp(e.LSP)
	control := e.SRP != nil && e.SRP.ControlRequest
	s.sayIf(control, "asks for control")
	s.sayIf(e.LSP != nil && e.LSP.Sync, "asks for a resynchronization")
	s.sayIf(e.LSP != nil && !e.LSP.Delegate && !e.LSP.Sync && !control, "returns the delegation")
	s.details(e)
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
	s.details(e)
}

func (s *summary) details(e *dissect.LSPEntry) {
	s.srpID(e.SRP)
	s.groups(e.Associations)
	s.bandwidth(e.Intended.Bandwidth)
	s.route(e.ERO)
}

func (s *summary) lsp(lsp *dissect.LSP) {
	if lsp != nil {
		s.text = s.named(s.phrase(), lsp)
	}
}

// named adds an LSP to t as `"name" (PLSP-ID 3)`, or as much of that as is known.
func (s *summary) named(t text, lsp *dissect.LSP) text {
	start := len(t)
	if tlv := dissect.FindTLV[*dissect.SymbolicPathName](lsp.TLVs); tlv != nil {
		t = t.quoted(tlv.Name)
	} else if name := s.knownName(lsp.PLSPID); name != "" {
		t = t.quoted([]byte(name))
	}
	hasName := len(t) > start
	if lsp.PLSPID == 0 {
		return t.addIf(!hasName, "an LSP with no name")
	}
	return t.addIf(hasName, " (").add("PLSP-ID ").number(int(lsp.PLSPID)).addIf(hasName, ")")
}

func (s *summary) knownName(id dissect.PLSPID) string {
	for _, ref := range s.lsps {
		if ref.PLSPID == id && id != 0 {
			return ref.Name
		}
	}
	return ""
}

func (s *summary) srpID(srp *dissect.SRP) {
	if srp != nil && srp.ID != 0 {
		s.text = s.phrase().add("SRP-ID ").unsigned(srp.ID)
	}
}

func (s *summary) endpoints(ends *dissect.Endpoints) {
	if ends != nil {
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
		t, kind := s.phrase(), group.Type.String()
		role := dissect.FindTLV[*dissect.PathProtection](group.TLVs)
		if role != nil && role.Type != 0 {
			kind = role.Type.String()
		}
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
		s.text = t.add(kind).add(" group ").number(int(group.ID))
	}
	s.sayIf(len(groups) > maxEntries, "...")
}

func (s *summary) route(ero *dissect.ERO) {
	if ero == nil {
		return
	}
	hops := 0
	for _, hop := range ero.Subobjects {
		if _, annotation := hop.(*dissect.SRLGHop); annotation {
			continue
		}
		if hops++; hops == 1 {
			s.text = s.phrase().add("via ").hop(hop)
		} else if hops <= maxHops {
			s.text = s.add(" > ").hop(hop)
		}
	}
	if hops > maxHops {
		s.text = s.add(" > ... (").count(hops, "hop").add(")")
	}
}

// hop spares the two usual kinds the allocation of their String.
func (t text) hop(hop dissect.Subobject) text {
	switch hop := hop.(type) {
	case *dissect.PrefixHop:
		if int(hop.PrefixLength) == hop.Address.BitLen() {
			return hop.Address.AppendTo(t)
		}
	case *dissect.SRHop:
		if hop.MPLS && !hop.NoSID {
			return t.add("label ").unsigned(hop.Label())
		}
	}
	return t.add(hop.String())
}
