package ui_test

import (
	"bytes"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
)

func TestEveryTableNarrowsAndSortsInItsView(t *testing.T) {
	u := open(t, fixtures.Demo())
	for _, view := range []struct{ key, title string }{{"2", "Findings"}, {"3", "Sessions"}, {"4", "LSPs"}, {"5", "Groups"}, {"7", "Routers"}, {"1", "Messages"}} {
		u.press(view.key).answer("f", "router=192.0.2.2").seesLit(view.title + ` ›[^│]{0,20} 192\.0\.2\.2 `).sees(": router=192.0.2.2")
		u.answer("f", "nowhere").sees("matches the filter")
		u.press("Esc").lacks("Showing")
		u.press("S").sees("sorted by severity").seesLit(view.title + ` ›✗`)
		u.press("I").sees("sorted by severity in reverse")
	}
}

func TestSortingGoesByValueAndEndsInTheViewsOwnOrder(t *testing.T) {
	c := fixtures.NewCapture()
	connect(c).Sync(tunnel(1, "t10"), tunnel(2, "t9"), tunnel(10, "T100"))
	u := open(t, c.Pcap()).press("4 S S S I").sees("ID↓").seesLit(`10 T100`)
	u.press("S").sees("Name↑").seesLit(`2 t9`).press("j").seesLit(`1 t10`)
	u.press("S S S S").lacks("sorted").seesLit(`1 t10`)
	u.press("1 I").seesLit(`end of sync`).press("G").seesLit(`› 4 `)
}

func TestWordsOfAFilter(t *testing.T) {
	u := open(t, lab()).press("4")
	u.answer("f", "STATE!=up").sees("Showing 1 of 3").seesLit("gold")
	u.answer("f", "state=up !spare").sees("Showing 1 of 3").seesLit("extra")
	u.answer("f", "state!=up,down").sees("Showing 0 of 3")
	u.answer("f", "state>1").sees("only = and != compare here").press("Esc")
	u.answer("f", "state=up !spare")
	u.answer("f", "stat=up").sees(`there is no column "stat"`, "state").press("Esc")
	u.answer("f", `state == "up"`).sees(`"==" stands alone`).press("Esc")
	u.press("5 Enter").lacks("Showing").press("Esc 4").sees("Showing 1 of 3")
}

func TestRowsPastTheCapAreMarkedAndFound(t *testing.T) {
	c := fixtures.NewCapture()
	s := connect(c)
	s.Sync()
	for id := range uint32(150) {
		s.PCC.Send(pcep.Report(pcep.LSP(id+1, pcep.Up, pcep.Identifiers(router, tailEnd, 1, 1)), pcep.ERO(pcep.Hops(tailEnd)...)))
	}
	u := open(t, c.Pcap()).answer("f", `rule contains "name"`).sees("Showing 150 of")
	u.press("G").seesLit(`›[✗▲] `).sees("The same fault again")
	u.press("4").seesLit(`›[✗▲] 192.0.2.1 150 `).press("Enter").sees("The same fault again")
	u.press("2").seesLit(` 51 `)
}

func TestSearchAndTimeTravelReachEveryRouterOfAStorm(t *testing.T) {
	var capture bytes.Buffer
	if err := workload.Write(&capture, workload.Storm, 8000); err != nil {
		t.Fatal(err)
	}
	u := open(t, capture.Bytes()).answer("/", "198.18.0.42-to-192.0.2.9-7").seesLit(`› 2383 `)
	// By then 42 routers have reported seven LSPs, and the other 58 six.
	u.press("4 t").seesLit(`198.18.0.42 7 `).sees("198.18.0.43 3").lacks("other routers")
	u.press("<").seesLit(`198.18.0.1 1 `)
	u.press(">").seesLit(`198.18.0.42 7 `)
	u.answer("/", "0.100-to-192.0.2.9-6").seesLit(`198.18.0.100 6 `)
	u.answer("f", "router=198.18.0.42").sees("Showing 7 of 642")
}

func TestFaultsThatAreSettledLaterAreFoundPastTheCapToo(t *testing.T) {
	c := fixtures.NewCapture()
	s := connect(c)
	s.Sync(tunnel(1, "gold").Without(pcep.Delegate))
	c.Silence(5 * time.Second)
	for id := range uint32(150) {
		s.PCE.Send(tunnel(1, "gold").Update(id + 1))
	}
	for range 3 {
		c.Silence(25 * time.Second)
		s.PCC.Send(pcep.Keepalive())
		s.PCE.Send(pcep.Keepalive())
	}
	open(t, c.Pcap()).answer("f", `rule == "error-missing"`).sees("Showing 150 of")
}
