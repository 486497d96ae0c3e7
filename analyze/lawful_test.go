package analyze_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Two speakers that each keep the rules, by all that they have heard, are never
// blamed: however their messages cross, and whatever the capture loses.
func TestLawfulSpeakersAreNeverBlamed(t *testing.T) {
	refusals := map[string]int{}
	for seed := range uint64(400) {
		n := newNetwork(seed, refusals)
		x := Script(n.run).Play()
		whole := x.Segments()
		lossy := slices.DeleteFunc(x.Segments(), func(reassembly.Segment) bool { return n.random.IntN(30) == 0 })
		for name, segments := range map[string][]reassembly.Segment{"whole": whole, "lossy": lossy, "late": whole[len(whole)/3:]} {
			for _, f := range Judge(segments, x.Options).Findings {
				// Delegating half a pair is allowed, and so is the warning about it.
				if f.Severity != analyze.Note && f.Rule.ID != "ppag-split-delegation" {
					t.Fatalf("seed %d, %s: %s\n%s", seed, name, Describe(f), strings.Join(n.log, "\n"))
				}
			}
		}
	}
	if len(refusals) != 4 {
		t.Errorf("requests were overtaken in only these ways: %v", refusals)
	}
}

// A seat is one of the two places in a 1+1 group; the zero value is none.
type seat struct {
	group      uint16
	protecting bool
}

func (s seat) association() pcep.Object {
	if s.protecting {
		return pcep.Association(1, s.group, Router, pcep.Protecting(pcep.OnePlusOne))
	}
	return pcep.Association(1, s.group, Router, pcep.Working(pcep.OnePlusOne))
}

// A record is what a speaker holds about an LSP.
type record struct {
	id                 uint32
	name               string
	seat               seat
	path               uint16
	delegated, created bool
}

func (r record) tunnel() pcep.Tunnel {
	t := AsPath(Kept(r.id), r.path).Named(r.name)
	if r.delegated {
		t = t.With(pcep.Delegate)
	}
	if r.created {
		t = t.With(pcep.Create)
	}
	if r.seat != (seat{}) {
		t = t.In(r.seat.association())
	}
	return t
}

type database map[uint32]record

func (d database) has(match func(record) bool) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(d)), match)
}

func (d database) hasName(name string) bool {
	return d.has(func(r record) bool { return r.name == name })
}

func (d database) hasSeat(s seat) bool {
	return s != seat{} && d.has(func(r record) bool { return r.seat == s })
}

// An order is a change to an LSP, which the PCE asks for or the PCC makes by itself.
type order struct {
	verb  string
	lsp   record // as it is to be
	srpID uint32
}

// A network is a PCC and a PCE that compete for a few names and seats.
type network struct {
	*Exchange
	random *rand.Rand
	log    []string
	// refusals counts the PCErrs by code, to show that messages did cross.
	refusals map[string]int

	actual, believed database // the PCC's and the PCE's
	pending          map[uint32]order
	plspID, srpID    uint32
	// What each end is to do about the messages that it has not yet read.
	toPCC, toPCE []func()
	// How many of those it has acknowledged in TCP.
	atPCC, atPCE int
}

func newNetwork(seed uint64, refusals map[string]int) *network {
	return &network{random: rand.New(rand.NewPCG(seed, 0)), actual: database{}, believed: database{}, pending: map[uint32]order{}, refusals: refusals}
}

func (n *network) run(x *Exchange) {
	n.Exchange = x
	x.Start()
	pccReceives := func() { x.PCC.Acknowledge(); n.atPCC = len(n.toPCC) }
	pceReceives := func() { x.PCE.Acknowledge(); n.atPCE = len(n.toPCE) }
	read := func() { readAll(&n.toPCC, &n.atPCC); readAll(&n.toPCE, &n.atPCE) }
	steps := []func(){n.pccActs, n.pccActs, n.pceActs, n.pceActs, n.pceActs, pccReceives, pceReceives, read, func() { read(); x.PastGrace() }}
	for range 80 {
		steps[n.random.IntN(len(steps))]()
	}
	pccReceives()
	read()
	x.PastWindow()
}

func readAll(inbox *[]func(), received *int) {
	for _, act := range (*inbox)[:*received] {
		act()
	}
	*inbox, *received = (*inbox)[*received:], 0
}

// choose picks a change that is sound by what d holds.
func (n *network) choose(d database) (o order, ok bool) {
	wanted := seat{uint16(1 + n.random.IntN(2)), n.random.IntN(2) == 0}
	if len(d) == 0 || n.random.IntN(3) == 0 {
		fresh := record{name: fmt.Sprint("lsp-", n.random.IntN(5)), path: 1, delegated: true}
		if !d.hasSeat(wanted) {
			fresh.seat = wanted
		}
		return order{verb: "create", lsp: fresh}, !d.hasName(fresh.name)
	}
	r := d[slices.Sorted(maps.Keys(d))[n.random.IntN(len(d))]]
	switch verb := []string{"remove", "reroute", "move", "delegate"}[n.random.IntN(4)]; {
	case verb != "move":
		return order{verb: verb, lsp: r}, true
	case r.seat != seat{}:
		return order{verb: "leave", lsp: r}, true
	}
	r.seat = wanted
	return order{verb: "join", lsp: r}, !d.hasSeat(wanted)
}

func (n *network) pccActs() {
	if o, ok := n.choose(n.actual); ok && !o.lsp.created {
		n.carryOut(o)
	}
}

func (n *network) pceActs() {
	o, ok := n.choose(n.believed)
	for _, earlier := range n.pending {
		ok = ok && earlier.lsp.name != o.lsp.name && earlier.lsp.seat != o.lsp.seat
	}
	if !ok || !o.lsp.delegated || o.verb == "delegate" || o.verb == "remove" && !o.lsp.created {
		return
	}
	n.srpID++
	o.srpID = n.srpID
	t := o.lsp.tunnel()
	m := map[string]pcep.Message{
		"create": t.Initiate(o.srpID), "remove": t.Delete(o.srpID), "reroute": t.In().Update(o.srpID),
		"join": t.Update(o.srpID), "leave": t.In(o.lsp.seat.association().WithR()).Update(o.srpID),
	}[o.verb]
	n.note(n.PCE.Push(m), "PCE asks", o)
	n.pending[o.srpID] = o
	n.toPCC = append(n.toPCC, func() { n.consider(o) })
}

// consider is the PCC reading a request, which events may have overtaken.
func (n *network) consider(o order) {
	r, known := n.actual[o.lsp.id]
	var refused pcep.Message
	switch {
	case o.verb == "create" && n.actual.hasName(o.lsp.name):
		refused = Refusal(o.srpID, 23, 1)
	case o.verb != "create" && !known:
		refused = Refusal(o.srpID, 19, 3)
	case known && !r.delegated:
		refused = Refusal(o.srpID, 19, 1)
	case (o.verb == "create" || o.verb == "join") && n.actual.hasSeat(o.lsp.seat) && r.seat != o.lsp.seat:
		refused = Refusal(o.srpID, 26, 10)
	case o.verb == "join" && r.seat != seat{} || o.verb == "leave" && r.seat != o.lsp.seat:
		o.verb = "keep"
	}
	if refused != nil {
		code := fmt.Sprintf("%d/%d", refused[len(refused)-2], refused[len(refused)-1])
		n.refusals[code]++
		n.note(n.PCC.Push(refused), "PCC refuses with "+code, o)
		n.toPCE = append(n.toPCE, func() { delete(n.pending, o.srpID) })
		return
	}
	if o.verb == "join" {
		r.seat = o.lsp.seat
	}
	if known {
		o.lsp = r
	}
	n.carryOut(o)
}

// carryOut has the PCC make a change and report it.
func (n *network) carryOut(o order) {
	r, before := o.lsp, o.lsp.tunnel()
	switch o.verb {
	case "create":
		n.plspID++
		r.id, r.created = n.plspID, o.srpID != 0
	case "reroute":
		r.path++
	case "delegate":
		r.delegated = !r.delegated
	case "leave":
		r.seat = seat{}
	}
	reports := []pcep.Message{r.tunnel().Report(o.srpID)}
	switch o.verb {
	case "remove":
		reports[0] = before.Deleted(o.srpID)
	case "reroute":
		reports = append(reports, Removed(before).Report(0))
	case "leave":
		reports[0] = before.In(o.lsp.seat.association().WithR()).Report(o.srpID)
	}
	store := func(d database) {
		if d[r.id] = r; o.verb == "remove" {
			delete(d, r.id)
		}
	}
	store(n.actual)
	o.lsp = r
	n.note(n.PCC.Push(reports...), "PCC reports", o)
	n.toPCE = append(n.toPCE, func() { store(n.believed); delete(n.pending, o.srpID) })
}

func (n *network) note(frame int, what string, o order) {
	n.log = append(n.log, fmt.Sprintf("frame %d: %s %+v", frame, what, o))
}
