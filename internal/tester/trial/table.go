package trial

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

// An LSP is one that the router has reported, whether the device or the tester plays that.
type LSP struct {
	ID                   dissect.PLSPID
	Name                 string
	Setup                dissect.SetupType
	Delegated, Initiated bool
	// Ours says that the tester made it.
	Ours bool

	latest *dissect.LSPEntry
	paths  map[uint16]bool // by LSP ID
	// origin is where the tester asked for it, or else its first report.
	origin place
	// stays says that the router has failed to delete it.
	stays bool
}

// A place is an entry of a message.
type place struct {
	message *record.Message
	entry   int
}

// A table holds the LSPs of a session.
type table struct {
	byID         map[dissect.PLSPID]*LSP
	synchronized bool
	reports      int
	// creating holds the instantiations that have no answer yet, by SRP-ID.
	creating map[uint32]place
	// created holds the names of the tester's LSPs, which outlive a session.
	created map[string]bool
}

func newTable(created map[string]bool) table {
	return table{byID: map[dissect.PLSPID]*LSP{}, creating: map[uint32]place{}, created: created}
}

// asked takes in a message of the tester.
func (t *table) asked(m *record.Message) {
	for i, e := range m.Initiations {
		if e.SRP != nil && !e.SRP.Remove {
			t.creating[e.SRP.ID] = place{m, i}
		}
		if name := nameOf(e.LSP); name != "" {
			t.created[name] = true
		}
	}
	t.learn(m)
}

// learn takes in reports, and refusals of instantiations.
func (t *table) learn(m *record.Message) {
	for _, e := range m.Errors {
		for _, srp := range e.SRPs {
			delete(t.creating, srp.ID)
		}
	}
	for i := range m.Reports {
		switch e := &m.Reports[i]; {
		case e.LSP == nil:
		case e.LSP.PLSPID == 0:
			t.synchronized = true
		default:
			t.report(e, place{m, i})
		}
		t.reports++
	}
}

func (t *table) report(e *dissect.LSPEntry, at place) {
	var request place
	if e.SRP != nil && !e.LSP.Sync { // a synchronization may repeat the SRP-IDs of an earlier session
		request = t.creating[e.SRP.ID]
		delete(t.creating, e.SRP.ID)
	}
	l := t.byID[e.LSP.PLSPID]
	if l == nil {
		name := nameOf(e.LSP)
		leftOver := strings.HasPrefix(name, NamePrefix) && e.LSP.Create // of a killed run, and an orphan by now if it is not delegated
		l = &LSP{ID: e.LSP.PLSPID, Name: name, paths: map[uint16]bool{}, origin: cmp.Or(request, at)}
		l.Ours = !at.message.FromDevice || t.created[name] || leftOver || request.message != nil && (e.LSP.Create || name == "")
		if t.byID[l.ID] = l; l.Ours && name != "" {
			t.created[name] = true
		}
	}
	l.Delegated, l.Initiated, l.latest = e.LSP.Delegate, e.LSP.Create, e
	if e.SRP != nil {
		l.Setup = setupOf(e.SRP.TLVs)
	}
	var path uint16
	if ids := dissect.FindTLV[*dissect.LSPIdentifiers](e.LSP.TLVs); ids != nil {
		path = ids.LSPID
	} else if ids := dissect.FindTLV[*dissect.P2MPLSPIdentifiers](e.LSP.TLVs); ids != nil {
		path = ids.LSPID
	}
	if !e.LSP.Remove {
		delete(l.paths, 0) // which stands in until the LSP is signalled (RFC 8231 §7.3.1)
		l.paths[path] = true
	} else if delete(l.paths, path); path == 0 || len(l.paths) == 0 || e.SRP != nil && e.SRP.Remove {
		delete(t.byID, l.ID)
	}
}

// all returns the LSPs that match, by PLSP-ID.
func (t *table) all(matches func(*LSP) bool) []*LSP {
	lsps := slices.SortedFunc(maps.Values(t.byID), func(a, b *LSP) int { return cmp.Compare(a.ID, b.ID) })
	return slices.DeleteFunc(lsps, func(l *LSP) bool { return !matches(l) })
}

// concernsOthers reports that the message is only about the device's own LSPs.
func (t *table) concernsOthers(m *record.Message) bool {
	return len(m.Reports) > 0 && len(m.Answers) == 0 && !slices.ContainsFunc(m.Reports, func(e dissect.LSPEntry) bool {
		return e.LSP == nil || t.byID[e.LSP.PLSPID] != nil && t.byID[e.LSP.PLSPID].Ours
	})
}

func nameOf(l *dissect.LSP) string {
	if l != nil {
		if t := dissect.FindTLV[*dissect.SymbolicPathName](l.TLVs); t != nil {
			return string(t.Name)
		}
	}
	return ""
}

func setupOf(tlvs []dissect.TLV) dissect.SetupType {
	if t := dissect.FindTLV[*dissect.PathSetupType](tlvs); t != nil {
		return t.Type
	}
	return dissect.SetupRSVP
}
