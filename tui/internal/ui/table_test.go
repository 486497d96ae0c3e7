package ui_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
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

// The routers have enough messages to be replayed apart.
func TestSearchAndTimeTravelReachEveryRouter(t *testing.T) {
	c := fixtures.NewCapture()
	var sessions []*fixtures.Session
	for n := range 3 {
		s := c.Connect(fmt.Sprint("192.0.2.", n+1), controller)
		s.Open(pcep.Open(pcep.Stateful(pcep.CanUpdate)), pcep.Open(pcep.Stateful(pcep.CanUpdate)))
		s.Sync()
		sessions = append(sessions, s)
	}
	for id := range uint32(1000) {
		for n, s := range sessions {
			s.PCC.Send(tunnel(id+1, fmt.Sprint("r", n+1, "-", id+1, "-gold")).Report(0))
		}
	}
	u := open(t, c.Pcap()).answer("/", "r2-90").seesLit(`"r2-90-gold"`).press("n").seesLit(`"r2-900-gold"`)
	u.press("4 t").seesLit(`r2-900-gold`).sees("r3-1-gold").lacks("other routers", "r2-901")
	u.press("<").seesLit(`r1-1-gold`)
	u.press(">").seesLit(`r2-900-gold`)
	u.answer("/", "r3-899").seesLit(`r3-899-gold`)
	u.answer("f", "router=192.0.2.3").sees("Showing 899 of 2,699")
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
