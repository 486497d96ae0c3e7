package peer_test

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
)

// A scene is a speaker, and what it has been told before the message of an exchange.
type scene struct {
	pce    bool
	config peer.Config
	fault  peer.Fault // switched on after before
	before []pcep.Message
}

type speaker interface {
	Inject(peer.Fault)
	Injected() peer.Fault
	Advance(time.Time)
	Deadline() time.Time
}

// opened returns the scene of an SR speaker whose session is up and, at a PCE, synchronized.
func opened(pce bool, config peer.Config, open pcep.Message, before ...pcep.Message) scene {
	config.Stateful, config.SR = config.Stateful|active, true
	opening := []pcep.Message{open, pcep.Keepalive()}
	if pce {
		opening = append(opening, pcep.EndOfSync())
	}
	return scene{pce: pce, config: config, before: append(opening, before...)}
}

func atPCC(before ...pcep.Message) scene { return opened(false, peer.Config{}, srOpen, before...) }
func atPCE(before ...pcep.Message) scene { return opened(true, peer.Config{}, srOpen, before...) }

func (sc scene) with(fault peer.Fault) scene { sc.fault = fault; return sc }

func (sc scene) start(t *testing.T) (p speaker, s *peer.Session) {
	t.Helper()
	sc.config.Keepalive = 30
	if sc.pce {
		sc.config.Address = pceAddress
		pce := peer.NewPCE(peer.PCEConfig{
			Config: sc.config, TriggerDelay: time.Second,
			FindRoute: func(_ dissect.SetupType, to netip.Addr) peer.Route { return pcep.Hops(to.String()) },
			FindSRLGs: func(peer.Route) []uint32 { return []uint32{77} },
		})
		p, s = pce, pce.Accept(start, pccAddress)
	} else {
		sc.config.Address = pccAddress
		pcc := peer.NewPCC(peer.PCCConfig{Config: sc.config, MSD: 4, StateTimeout: time.Hour})
		p, s = pcc, pcc.Connect(start, pceAddress)
	}
	answers(s)
	for _, m := range sc.before {
		got := answers(s, m)
		p.Advance(start) // paths come up
		if got += answers(s); strings.Contains(got, "PCErr") {
			t.Fatalf("the scene earns %q", got)
		}
	}
	p.Inject(sc.fault)
	return p, s
}

func (sc scene) expect(t *testing.T, exchanges ...exchange) {
	t.Helper()
	for _, x := range exchanges {
		p, s := sc.start(t)
		if got := answers(s, x.sent); got != x.want {
			t.Errorf("%s: got %q, want %q", x.name, got, x.want)
		}
		if p.Injected() != "" {
			t.Errorf("%s: no occasion for %s", x.name, p.Injected())
		}
	}
}

// answer returns the first message that the speaker sends in return.
func (sc scene) answer(t *testing.T, m pcep.Message) *dissect.Message {
	t.Helper()
	_, s := sc.start(t)
	s.Receive(start, m)
	data := s.Output()
	if len(data) == 0 {
		t.Fatal("no answer")
	}
	return dissect.Decode(data[:binary.BigEndian.Uint16(data[2:])])
}

// numbered returns the tunnel as another LSP. A PCC numbers those that it creates from 1.
func numbered(id uint32, groups ...pcep.Object) pcep.Tunnel {
	t := tunnel.Named(fmt.Sprint("lsp-", id)).In(groups...)
	t.PLSPID, t.LSPID = id, uint16(id)
	return t
}

func changed(t pcep.Tunnel, change func(*pcep.Tunnel)) pcep.Tunnel { change(&t); return t }

func withTLVs(t pcep.Tunnel, tlvs ...pcep.TLV) pcep.Tunnel { t.TLVs = tlvs; return t }

func followedBy(t pcep.Tunnel, objects ...pcep.Object) pcep.Tunnel { t.Attributes = objects; return t }

// A verdict is an LSP with the PCErr that it earns in an instantiation and in a report, or "".
type verdict struct {
	name string
	lsp  pcep.Tunnel
	code string
}

// atBoth has a PCC create and a PCE learn the LSPs that exist, and then each LSP of a verdict.
func atBoth(t *testing.T, config peer.Config, open pcep.Message, existing []pcep.Tunnel, verdicts ...verdict) {
	t.Helper()
	pcc, pce := opened(false, config, open), opened(true, config, open)
	for i, l := range existing {
		pcc.before, pce.before = append(pcc.before, l.Initiate(uint32(1+i))), append(pce.before, l.Report(0))
	}
	for _, v := range verdicts {
		fromPCC, fromPCE := "PCRpt #7", ""
		if v.code != "" {
			fromPCC, fromPCE = "PCErr #7 "+v.code, "PCErr "+v.code
		}
		pcc.expect(t, exchange{v.name + " at the PCC", v.lsp.Initiate(7), fromPCC})
		pce.expect(t, exchange{v.name + " at the PCE", v.lsp.Report(0), fromPCE})
	}
}
