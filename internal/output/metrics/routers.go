package metrics

import (
	"net/netip"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/reassembly"
)

// MaxRouters is the most routers that may have series of their own.
const MaxRouters = 2000

// routerMemory is how long a router that is gone keeps its series, so that an alert sees them at zero.
const routerMemory = time.Hour

// routers labels series by PCC. A nil one does nothing.
type routers struct {
	limit int
	names *names.Names
	now   func() time.Time

	sessionsUp, lsps *prometheus.GaugeVec
	findings         *prometheus.CounterVec

	listed map[netip.Addr]*router
	others *router
	// tallies is the census in progress, of listed routers and others alike.
	tallies map[netip.Addr]tally
}

// A router is the series of one address, or of all those past the limit.
type router struct {
	address, name string
	seen          time.Time
	sessionsUp    prometheus.Gauge
	lsps          [reservedState + 1]prometheus.Gauge
}

type tally struct {
	sessionsUp int
	lsps       [reservedState + 1]int
	// fullest is that of the session that lsps comes from.
	fullest revision
}

func newRouters(registry prometheus.Registerer, options Options) *routers {
	if options.Routers == 0 {
		return nil
	}
	auto := promauto.With(registry)
	r := &routers{
		limit: options.Routers, names: options.Names, now: time.Now,
		listed: map[netip.Addr]*router{}, tallies: map[netip.Addr]tally{},
		sessionsUp: auto.NewGaugeVec(prometheus.GaugeOpts{
			Name: "pcepdump_router_sessions_up", Help: "A router's PCEP sessions that are up.",
		}, []string{"address", "name"}),
		lsps: auto.NewGaugeVec(prometheus.GaugeOpts{
			Name: "pcepdump_router_lsps", Help: "LSPs that a router has reported.",
		}, []string{"address", "name", "state"}),
		findings: auto.NewCounterVec(prometheus.CounterOpts{
			Name: "pcepdump_router_findings_total", Help: "Findings in a router's sessions and connections.",
		}, []string{"address", "name", "severity", "offender"}),
	}
	r.others = r.addSeries(other, other)
	return r
}

func (r *routers) addSeries(address, name string) *router {
	added := &router{address: address, name: name, sessionsUp: r.sessionsUp.WithLabelValues(address, name)}
	for state := range added.lsps {
		added.lsps[state] = r.lsps.WithLabelValues(address, name, stateLabel(state))
	}
	for severity, offender := range findingLabels {
		r.findings.WithLabelValues(address, name, severity, offender)
	}
	return added
}

// deleteSeries names each one, as a partial match would walk those of every router.
func (r *routers) deleteSeries(gone *router) {
	r.sessionsUp.DeleteLabelValues(gone.address, gone.name)
	for state := range gone.lsps {
		r.lsps.DeleteLabelValues(gone.address, gone.name, stateLabel(state))
	}
	for severity, offender := range findingLabels {
		r.findings.DeleteLabelValues(gone.address, gone.name, severity, offender)
	}
}

// findingLabels yields every severity with every offender.
func findingLabels(yield func(severity, offender string) bool) {
	for _, severity := range []analyze.Severity{analyze.Error, analyze.Warning, analyze.Note, waived} {
		for _, offender := range []analyze.Role{analyze.PCC, analyze.PCE, analyze.Network} {
			if !yield(string(severity), string(offender)) {
				return
			}
		}
	}
}

// see notes that a router is there, and returns the series that it counts in.
func (r *routers) see(address netip.Addr) *router {
	found := r.listed[address]
	if found == nil {
		if len(r.listed) >= r.limit {
			return r.others
		}
		found = r.addSeries(address.String(), r.names.Show(address))
		r.listed[address] = found
	}
	found.seen = r.now()
	return found
}

func routerOf(session *analyze.Session) netip.Addr {
	var side reassembly.Side
	if session.Role(side) != analyze.PCC {
		side = side.Peer()
	}
	return session.Address(side).Addr()
}

func (r *routers) finding(f *analyze.Finding) {
	if r != nil {
		of := r.see(routerOf(f.Session))
		r.findings.WithLabelValues(of.address, of.name, severityLabel(f), string(f.OffenderRole())).Inc()
	}
}

// count adds a living session to the census. A router reports its LSPs to each
// of its PCEs, so they are taken from the one session that has the most.
func (r *routers) count(session *analyze.Session, up bool, counted *sessionCensus) {
	if r == nil {
		return
	}
	address := routerOf(session)
	r.see(address)
	t := r.tallies[address]
	if up {
		t.sessionsUp++
	}
	if now := counted.revision; now.lsps > t.fullest.lsps || now.lsps == t.fullest.lsps && now.message > t.fullest.message {
		t.fullest, t.lsps = now, [len(t.lsps)]int{}
		for state, lsps := range counted.LSPs {
			t.lsps[min(state, reservedState)] += lsps.Delegated + lsps.Undelegated
		}
	}
	r.tallies[address] = t
}

// publish ends a census.
func (r *routers) publish() {
	if r == nil {
		return
	}
	var rest tally
	for address, t := range r.tallies {
		if r.listed[address] == nil {
			rest.sessionsUp += t.sessionsUp
			for state, lsps := range t.lsps {
				rest.lsps[state] += lsps
			}
		}
	}
	r.others.set(rest)
	now := r.now()
	for address, each := range r.listed {
		if each.set(r.tallies[address]); now.Sub(each.seen) > routerMemory {
			r.deleteSeries(each)
			delete(r.listed, address)
		}
	}
	clear(r.tallies)
}

func (r *router) set(t tally) {
	r.sessionsUp.Set(float64(t.sessionsUp))
	for state, gauge := range r.lsps {
		gauge.Set(float64(t.lsps[state]))
	}
}
