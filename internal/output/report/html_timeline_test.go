package report

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/gate"
)

func TestTimelineFollowsDelegation(t *testing.T) {
	c := fixtures.NewCapture()
	first := pair(c, pcc)
	pair(c, "192.0.2.2")
	c.Wait(25 * time.Second)
	first.PCC.Send(member(1, "lsp-1", pcep.Working(pcep.OnePlusOne), "198.51.100.1").Without(pcep.Delegate).Report(0))
	c.Wait(25 * time.Second)
	first.PCE.Reset()
	c.Wait(25 * time.Second)
	last := pair(c, pcc)
	c.Wait(25 * time.Second)
	last.PCC.Send(pcep.Keepalive())

	timeline, err := check(t, gate.Policy{}, lab(c)).drawTimeline()
	must(t, err)
	quarter := func(x int) int { return (4*x + trackWidth/2) / trackWidth }
	got := convert(timeline.Tracks, func(k *track) string {
		return fmt.Sprintf("%d: %d to %d, %s", k.ID, quarter(k.X), quarter(k.End()), k.Note)
	})
	want := []string{
		"1: 0 to 2, 2 LSPs delegated at most, 1 at the end, 1 delegation ended; reset by the PCE",
		"3: 3 to 4, 2 LSPs delegated",
		"2: 0 to 4, 2 LSPs delegated",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	k := timeline.Tracks[0]
	if mark := k.Marks[0]; mark.Kind != "revoked" || quarter(mark.X) != 1 || k.Outline != fmt.Sprintf("M0 20H0V0H%dV10H%dV20Z", mark.X, k.End()) {
		t.Errorf("the mark is %+v, and the outline %s", mark, k.Outline)
	}
}

func TestTheFirstFindingIsOnAPhonesFirstScreen(t *testing.T) {
	b := startBrowser(t)
	b.call("Emulation.setDeviceMetricsOverride", parameters{"width": 375, "height": 667, "deviceScaleFactor": 1, "mobile": true}, nil)
	for _, r := range []*Report{troubled(t), check(t, gate.Policy{}, demo()), check(t, gate.Policy{}, lab(dozenAtFault()))} {
		b.open(savedReport(t, HTML, r))
		b.want(`document.querySelector(".finding .heading").getBoundingClientRect().bottom < 667`, "true")
		b.want(`document.documentElement.scrollWidth`, "375")
	}
	b.eval(`document.querySelector('[data-query="name-changed 10.0.1.10"]').click()`)
	b.want(visibleRules, "name-changed")
	b.wantQuiet()
}
