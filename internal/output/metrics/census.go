package metrics

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// reservedState is the first operational state that RFC 8231 §7.3 does not name.
const reservedState = 5

// silent takes a session out of its state while a side is past its dead timer.
const silent analyze.SessionState = "silent"

// census counts what is alive.
type census struct {
	sessions                  map[analyze.SessionState]prometheus.Gauge
	lsps                      [reservedState + 1]struct{ delegated, undelegated prometheus.Gauge }
	unprotected, openRequests prometheus.Gauge
	routers                   *routers

	// A session is walked again only if it has changed.
	counted, spare map[*analyze.Session]sessionCensus
}

type sessionCensus struct {
	analyze.Census
	revision
}

// A revision differs whenever a session's LSPs or groups may: after a message,
// or when its state is shed.
type revision struct {
	message      analyze.MessageID
	lsps, groups int
}

func newCensus(registry prometheus.Registerer, routers *routers) *census {
	auto := promauto.With(registry)
	sessions := auto.NewGaugeVec(prometheus.GaugeOpts{Name: "pcepdump_sessions", Help: "Living PCEP sessions."}, []string{"state"})
	lsps := auto.NewGaugeVec(prometheus.GaugeOpts{Name: "pcepdump_lsps", Help: "LSPs reported in living sessions."}, []string{"state", "delegated"})
	c := &census{
		routers:  routers,
		sessions: map[analyze.SessionState]prometheus.Gauge{},
		unprotected: auto.NewGauge(prometheus.GaugeOpts{
			Name: "pcepdump_unprotected_groups", Help: "Path protection groups with no protection LSP that is up.",
		}),
		openRequests: auto.NewGauge(prometheus.GaugeOpts{Name: "pcepdump_open_requests", Help: "Requests that await an answer."}),
		counted:      map[*analyze.Session]sessionCensus{},
		spare:        map[*analyze.Session]sessionCensus{},
	}
	for _, state := range []analyze.SessionState{analyze.Opening, analyze.Synchronizing, analyze.Up, analyze.Encrypted, silent} {
		c.sessions[state] = sessions.WithLabelValues(string(state))
	}
	for state := range c.lsps {
		name := stateLabel(state)
		c.lsps[state].delegated = lsps.WithLabelValues(name, "true")
		c.lsps[state].undelegated = lsps.WithLabelValues(name, "false")
	}
	return c
}

func stateLabel(state int) string {
	if state >= reservedState {
		return other
	}
	return dissect.OperationalState(state).String()
}

func (c *census) take(sessions []*analyze.Session) {
	var total analyze.Census
	states, openRequests := map[analyze.SessionState]int{}, 0
	for _, session := range sessions {
		info := session.Info()
		if info.State == analyze.Closed {
			continue
		}
		if info.Silence != "" {
			states[silent]++
			continue // what it held may have moved to another PCE
		}
		states[info.State]++
		openRequests += info.OpenRequests

		counted := c.counted[session]
		if now := (revision{info.Last.Message, info.LSPs, info.Groups}); now != counted.revision {
			counted = sessionCensus{session.Census(), now}
		}
		c.spare[session] = counted
		c.routers.count(session, info.State == analyze.Up, &counted)
		total.Unprotected += counted.Unprotected
		for state, lsps := range counted.LSPs {
			sum := &total.LSPs[min(state, reservedState)]
			sum.Delegated += lsps.Delegated
			sum.Undelegated += lsps.Undelegated
		}
	}
	clear(c.counted) // which lets go of the sessions that have ended
	c.counted, c.spare = c.spare, c.counted

	for state, gauge := range c.sessions {
		gauge.Set(float64(states[state]))
	}
	for state, gauges := range c.lsps {
		gauges.delegated.Set(float64(total.LSPs[state].Delegated))
		gauges.undelegated.Set(float64(total.LSPs[state].Undelegated))
	}
	c.unprotected.Set(float64(total.Unprotected))
	c.openRequests.Set(float64(openRequests))
	c.routers.publish()
}
