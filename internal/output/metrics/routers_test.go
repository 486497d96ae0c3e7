package metrics

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/names"
)

func TestNoSeriesNamesARouterByDefault(t *testing.T) {
	w := newWatch()
	w.Sync(red().Named(""))
	if metrics := w.scrape(); strings.Contains(metrics, "pcepdump_router") || strings.Contains(metrics, "192.0.2.") {
		t.Error(metrics)
	}
}

func TestARoutersLSPsCountOnceAmongItsPCEs(t *testing.T) {
	known, _ := names.Parse([]byte("192.0.2.1 lon-pe1"))
	w := newWatchWith(Options{Routers: 5, Names: known})
	w.Sync(red())
	w.connect("192.0.2.1", "192.0.2.101").Sync(red().With(pcep.Admin | pcep.Up))
	w.connect("192.0.2.2", "192.0.2.100").Sync(red().Named(""))
	w.expect(t, `pcepdump_router_sessions_up{address="192.0.2.1",name="lon-pe1"} 2`,
		`pcepdump_router_lsps{address="192.0.2.1",name="lon-pe1",state="up"} 1`,
		`pcepdump_router_findings_total{address="192.0.2.1",name="lon-pe1",offender="pcc",severity="error"} 0`,
		`pcepdump_router_findings_total{address="192.0.2.2",name="192.0.2.2",offender="pcc",severity="error"} 1`,
		`pcepdump_router_sessions_up{address="other",name="other"} 0`)
}

func TestRoutersPastTheLimitAreSummed(t *testing.T) {
	w := newWatchWith(Options{Routers: 1})
	w.Sync(red())
	w.scrape()
	for n := range 30 {
		w.connect(fmt.Sprint("198.51.100.", n+1), "192.0.2.100").Sync(red().Named(""))
	}
	w.expect(t, `pcepdump_router_sessions_up{address="192.0.2.1",name="192.0.2.1"} 1`,
		`pcepdump_router_sessions_up{address="other",name="other"} 30`,
		`pcepdump_router_lsps{address="other",name="other",state="up"} 30`,
		`pcepdump_router_findings_total{address="other",name="other",offender="pcc",severity="error"} 30`)
	if series := strings.Count(w.scrape(), "\npcepdump_router_"); series != 2*19 {
		t.Errorf("%d series, want 19 for the router and 19 for the others", series)
	}
}

func TestARouterThatIsLongGoneMakesRoom(t *testing.T) {
	w, now := newWatchWith(Options{Routers: 1}), time.Now()
	w.census.routers.now = func() time.Time { return now }
	w.Sync(red())
	w.connect("192.0.2.2", "192.0.2.100").Sync()
	w.scrape()
	now = now.Add(2 * routerMemory)
	w.expect(t, `pcepdump_router_sessions_up{address="192.0.2.1",name="192.0.2.1"} 1`)

	w.PCC.Reset()
	w.scrape()
	now = now.Add(routerMemory)
	w.expect(t, `pcepdump_router_sessions_up{address="192.0.2.1",name="192.0.2.1"} 0`,
		`pcepdump_router_lsps{address="192.0.2.1",name="192.0.2.1",state="up"} 0`)
	now = now.Add(time.Second)
	if metrics := w.scrape(); strings.Contains(metrics, `"192.0.2.1"`) {
		t.Errorf("the router still has series:\n%s", metrics)
	}
	w.expect(t, `pcepdump_router_sessions_up{address="192.0.2.2",name="192.0.2.2"} 1`, `pcepdump_router_sessions_up{address="other",name="other"} 0`)
}
