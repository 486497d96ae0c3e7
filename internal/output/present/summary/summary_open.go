package summary

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

func (s *summary) open(open *dissect.Open) {
	if open == nil {
		return
	}
	s.text = s.phrase().add("keepalive ").number(int(open.Keepalive)).add(" s, dead timer ").number(int(open.DeadTimer)).add(" s")
	if stateful := dissect.FindTLV[*dissect.StatefulCapability](open.TLVs); stateful != nil {
		s.text = s.add(", stateful").addIf(stateful.Update, ", update").addIf(stateful.Instantiation, ", instantiation").
			addIf(stateful.Color, ", colour").addIf(stateful.P2MP, ", P2MP").addIf(stateful.Relax, ", relax")
	}
	s.setupTypes(open)
	s.associationTypes(open)
	if multipath := dissect.FindTLV[*dissect.MultipathCapability](open.TLVs); multipath != nil {
		const unlimited = 255
		if s.text = s.add(", multipath"); multipath.MaxPaths != 0 && multipath.MaxPaths != unlimited {
			s.text = s.add(" up to ").number(int(multipath.MaxPaths))
		}
	}
}

func (s *summary) setupTypes(open *dissect.Open) {
	sr := dissect.FindTLV[*dissect.SRCapability](open.TLVs)
	var srv6 *dissect.SRv6Capability
	if setup := dissect.FindTLV[*dissect.SetupTypeCapability](open.TLVs); setup != nil {
		for _, each := range setup.Types[:min(len(setup.Types), maxHops)] {
			s.text = s.add(", ").add(each.String())
		}
		if inner := dissect.FindTLV[*dissect.SRCapability](setup.TLVs); inner != nil {
			sr = inner
		}
		srv6 = dissect.FindTLV[*dissect.SRv6Capability](setup.TLVs)
	}
	if sr != nil && sr.MSD > 0 {
		s.text = s.add(", MSD ").number(int(sr.MSD))
	}
	if srv6 != nil {
		const encapsulation = 44 // how many SIDs a head-end can push (RFC 9352 §4.3)
		if i := slices.IndexFunc(srv6.MSDs, func(msd dissect.MSD) bool { return msd.Type == encapsulation }); i >= 0 {
			s.text = s.add(", SRv6 MSD ").number(int(srv6.MSDs[i].Value))
		}
	}
	s.sayIf(sr != nil && sr.Algorithms || srv6 != nil && srv6.Algorithms, "SR algorithms")
}

// associationTypes tells a speaker of RFC 9862 from one of its drafts, which lists the type alone.
func (s *summary) associationTypes(open *dissect.Open) {
	final := dissect.FindTLV[*dissect.PolicyCapability](open.TLVs) != nil
	if list := dissect.FindTLV[*dissect.AssociationTypeList](open.TLVs); list != nil {
		for _, each := range list.Types[:min(len(list.Types), maxHops)] {
			s.sayIf(!final || each != dissect.AssociationSRPolicy, each.String())
		}
	}
	s.sayIf(final, "SR policy (RFC 9862)")
}
