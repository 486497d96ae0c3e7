package gate

import (
	"cmp"
	"maps"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
)

// A Baseline is the findings of an earlier report, which no longer count toward the verdict.
type Baseline struct {
	Path string

	faults faultSet
	// addresses gives each SPEAKER-ENTITY-ID the address that its router goes by.
	addresses map[string]netip.Addr
	// lsps holds the LSPs that the report's sessions ended with.
	lsps map[routerLSP]bool
}

type routerLSP struct {
	router netip.Addr
	name   string
}

func newBaseline(report *savedReport) *Baseline {
	b := &Baseline{addresses: map[string]netip.Addr{}, lsps: map[routerLSP]bool{}}
	for _, s := range report.Sessions {
		if s.SpeakerID != "" {
			b.addresses[s.SpeakerID] = s.PCC.Addr()
		}
	}
	routers, partial := map[int]netip.Addr{}, map[int]bool{}
	for _, s := range report.Sessions {
		routers[s.ID], partial[s.ID] = b.routerOf(s.SpeakerID, s.PCC.Addr()), !s.Complete
		for _, lsp := range s.LSPs {
			b.lsps[routerLSP{routers[s.ID], lsp.Name}] = true
		}
	}
	for i := range report.Findings {
		// A waived finding must count again when its waiver expires.
		if f := &report.Findings[i]; f.Standing != Waived {
			router, inSession := routers[f.Session] // which a text may leave without an address
			if !inSession {
				router = f.router()
			}
			b.faults.add(f.sighting(router, partial[f.Session]))
		}
	}
	return b
}

// routerOf follows a router that has a SPEAKER-ENTITY-ID to another address.
func (b *Baseline) routerOf(speakerID string, address netip.Addr) netip.Addr {
	return cmp.Or(b.addresses[asInJSON(speakerID)], address)
}

// asInJSON replaces each byte that is not UTF-8, as writing a report does.
func asInJSON(name string) string { return string([]rune(name)) }

// Rules returns those that it has findings of, for analyze.Options.Traced.
func (b *Baseline) Rules() []analyze.RuleID {
	rules := map[analyze.RuleID]bool{}
	for _, g := range b.faults.groups {
		rules[g.Rule] = true
	}
	return slices.Sorted(maps.Keys(rules))
}

func (f *savedFinding) sighting(router netip.Addr, partial bool) sighting {
	s := sighting{
		Fault:   Fault{Identity{router, f.Offender, f.Rule, f.LSPName}, f.Severity, f.Message},
		session: f.Session, partial: partial, count: f.Count, plspID: f.PLSPID, namesAll: f.OtherLSPs != nil,
	}
	for _, lsp := range f.OtherLSPs {
		s.others = append(s.others, analyze.LSPRef{PLSPID: lsp.PLSPID, Name: lsp.Name})
	}
	return s
}

// router is for a finding outside any session. Reports from before the key "router" name it only in their sentence.
func (f *savedFinding) router() netip.Addr {
	offender := f.OffenderAddress.Addr()
	if f.Router.IsValid() || f.Offender == analyze.PCC {
		return cmp.Or(f.Router, offender)
	}
	for word := range strings.FieldsSeq(f.Message) {
		word = strings.TrimRight(word, ".,")
		address, _ := netip.ParseAddr(word)
		end, _ := netip.ParseAddrPort(word)
		if address = cmp.Or(address, end.Addr()); address.IsValid() && address != offender {
			return address
		}
	}
	return offender
}
