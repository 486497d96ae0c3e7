package multipath_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestSegmentListsFollowTheLatestReport(t *testing.T) {
	rro := func(id uint32) path { return path{attrib(id, 0), pcep.RRO(pcep.Labels(17000 + id)...)} }
	for _, c := range []struct {
		name             string
		paths            []path
		lists            []string
		intended, actual []uint32
	}{
		{"one bare ERO", []path{{ero(16001)}}, nil, []uint32{16001}, nil},
		{"weights and states", []path{{attrib(1, pcep.Active, pcepext.Weight(3), pcepext.Weight(9)), ero(16001)}, list(2)},
			[]string{"1 ×3 active 1 hops", "2 ×1 down 2 hops"}, []uint32{16001}, nil},
		{"the leading path is not the first", []path{back(3), list(2, pcepext.Backup(true)), {attrib(4, 0), ero()}, list(1), rro(2), rro(1)},
			[]string{"3 ×1 down 2 hops reverse", "2 ×1 down 2 hops backup", "4 ×1 down 0 hops", "1 ×1 down 2 hops"}, []uint32{16001, 16099}, []uint32{17001}},
		{"only a reverse path", []path{back(3)}, []string{"3 ×1 down 2 hops reverse"}, nil, nil},
		{"a composite path", []path{into(1, 7), list(2, pcepext.Color(8))}, []string{"1 ×1 down 0 hops into 7", "2 ×1 down 0 hops into 8"}, nil, nil},
		{"a bare ERO among others", []path{{ero(16005)}, list(2)}, []string{"0 ×1 down 1 hops", "2 ×1 down 2 hops"}, []uint32{16005}, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			x := Script(func(x *Exchange) {
				start(x)
				x.PCCSends(report(0, list(7), list(8)))
				x.PCCSends(report(0, c.paths...))
				x.PCESends(update(1, list(9)))
			}).Play()
			l, _ := Judge(x.Segments(), x.Options).Sessions[0].LSP(1)
			route := l.Paths[0].Route()
			var lists []string
			for _, s := range route.SegmentLists {
				lists = append(lists, describe(s))
			}
			if !slices.Equal(lists, c.lists) || !slices.Equal(labelsOf(route.Intended), c.intended) || !slices.Equal(labelsOf(route.Actual), c.actual) {
				t.Errorf("got %q, intended %v and actual %v; want %q, %v and %v", lists, route.Intended, route.Actual, c.lists, c.intended, c.actual)
			}
		})
	}
}

func describe(s analyze.SegmentList) string {
	text := fmt.Sprintf("%d ×%d %s %d hops", s.PathID, s.Weight, s.State, len(s.Hops))
	switch {
	case s.Reverse:
		return text + " reverse"
	case s.Backup:
		return text + " backup"
	case s.Color != 0:
		return fmt.Sprint(text, " into ", s.Color)
	}
	return text
}

func labelsOf(hops []dissect.Subobject) (labels []uint32) {
	for _, hop := range hops {
		labels = append(labels, hop.(*dissect.SRHop).Label())
	}
	return labels
}

// answered is an update and the report that confirms it.
func answered(asked, reported []path, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x)
		x.PCESends(update(1, asked...))
		x.PCCSends(report(1, reported...), earns...)
		x.PastWindow()
	}
}

func TestAnswersAreComparedListByList(t *testing.T) {
	deep := ero(16001, 16002, 16003, 16004)
	notDone := Warning("request-not-carried-out")
	Scenarios(t, []Scenario{
		{Name: "in another order", Script: answered([]path{list(1), list(2)}, []path{list(2), list(1)})},
		{Name: "without the reverse path", Script: answered([]path{back(3), list(1)}, []path{list(1)})},
		{Name: "with a reverse path first", Script: answered([]path{list(1)[1:]}, []path{back(3), list(1)})},
		{Name: "composite", Script: answered([]path{into(1, 7), into(2, 8)}, []path{into(1, 7), into(2, 8)})},
		{Name: "one is dropped", Script: answered([]path{list(1), list(2)}, []path{list(1)}, notDone.Saying("without", "16002"))},
		{Name: "one is kept", Script: answered([]path{list(1)}, []path{list(1), list(2)}, notDone.Saying("16002", "not asked"))},
		{Name: "the only one differs", Script: answered([]path{list(1)}, []path{list(2)}, notDone.Saying("16001", "16002"))},
		{Name: "each forward list has the SID depth", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(1, list(1), list(2), path{reverse(3, 0), deep}))
			x.PCESends(update(2, list(1), path{attrib(2, 0), deep}), Fault("sr-msd-exceeded", "10/3").Saying("4 SIDs"))
		}},
		{Name: "a composite path waits for no hops", Script: func(x *Exchange) {
			startWith(x, maxPaths)
			x.PCCSends(reportOf(0, pcep.LSP(1, pcep.Delegate|pcep.Admin, pcep.Name("lsp-1")), into(1, 7)))
			x.PastWindow()
		}},
	}...)
}

func TestSessionsAreComparedListByList(t *testing.T) {
	kept := pcep.LSP(1, Kept(1).Flags, pcep.Identifiers(Router, Tail, 10, 10), pcep.Name("lsp-1"))
	// The standby is told of two lists, and the primary later of these.
	changed := func(paths []path, earns ...Expectation) Script {
		return func(x *Exchange) {
			var sessions []*fixtures.Session
			for _, pce := range []string{Controller, Standby} {
				x.Session = x.Connect(Router, pce)
				open(x, maxPaths)
				x.Sync(SR(1, 16099).Without(pcep.Delegate))
				sessions = append(sessions, x.Session)
			}
			for _, s := range sessions {
				x.On(s).PCCSends(reportOf(0, kept, list(1), list(2)))
			}
			x.PastWindow()
			x.On(sessions[0]).PCCSends(reportOf(0, kept, paths...), earns...)
			x.PastWindow()
		}
	}
	Scenarios(t, []Scenario{
		{Name: "the same in another order", Script: changed([]path{back(3), list(2), list(1)})},
		{Name: "the second list changes", Script: changed([]path{list(1), list(3)}, Warning("report-withheld"))},
	}...)
}

func TestEveryListCountsInAnOverlap(t *testing.T) {
	via := func(before pcep.Object, n uint32) path { return path{before, ERO(n)} }
	protecting := func(second path, earns ...Expectation) Script {
		return func(x *Exchange) {
			startWith(x, maxPaths, Working(1))
			x.PCCSends(pcep.Report(slices.Concat(path{LSPObject(2)}, Protecting(2).Groups, via(attrib(1, 0), 2), second, path{attrib(1, 0), RRO(2)})...), earns...)
			x.PastWindow()
		}
	}
	Scenarios(t, []Scenario{
		{Name: "the second list shares a hop", Script: protecting(via(attrib(2, 0), 1), Warning("ppag-not-disjoint").Saying("198.51.100.1"))},
		{Name: "the second list is apart", Script: protecting(via(attrib(2, 0), 3))},
		{Name: "a reverse path does not count", Script: protecting(via(reverse(2, 0), 1))},
		{Name: "nor does a pure backup", Script: protecting(via(attrib(2, 0, pcepext.Backup(true)), 1))},
	}...)
}
