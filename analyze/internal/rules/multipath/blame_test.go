package multipath_test

import (
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

func TestWhoIsBlamed(t *testing.T) {
	Scenarios(t, []Scenario{
		{Name: "the hops of a composite path have no SID depth", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(1, path{attrib(1, 0, pcepext.Color(7)), ero(16001, 16002, 16003, 16004)}), Warning("multipath-composite-not-empty"))
			x.PCCSends(report(1, into(1, 7)))
			x.PastWindow()
		}},
		{Name: "a path without a PATH-ATTRIB counts toward the limit", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(1, list(1)[1:], list(2), list(3)), Warning("multipath-attrib-missing"), Fault("multipath-limit-exceeded"))
			x.PCCSends(Refusal(1, 19, 36), Rightly())
			x.PastWindow()
		}},
	}...)
}
