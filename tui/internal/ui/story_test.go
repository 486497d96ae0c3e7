package ui_test

import (
	"os"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/tui/internal/driver"
)

func fixture(t *testing.T, name string) []byte {
	t.Helper()
	capture, err := os.ReadFile("../../../fixtures/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return capture
}

func TestLSPsSayWhyTheyAreNotUp(t *testing.T) {
	open(t, fixture(t, "troubles.pcap")).press("4").sees(
		"192.0.2.1 1 lon-fra down yes the router reported RSVP error 1/2", "3 cp-3 down yes the PCE sent an empty path",
		"red no-path no the PCE found no path", "blue refused no the router refused", "at 198.51.100.52 (frame 24)")
}

func TestAStepOfTheHistoryLeadsToItsMessage(t *testing.T) {
	u := open(t, lab()).press("4 Enter").seesLit(`›"gold" on router 192.0.2.1 is down`)
	u.press("Enter").seesLit(`› 4 0.000 Session 1`)
	u.press("j j").seesLit(`PCE 192.0.2.100 sends the path 198.51.100.77`)
	u.press("Enter").seesLit(`1 Messages › 18 `)
	u.press("Esc").seesLit(`4 LSPs › 18 `)
}

func TestTheHistoryFollowsTimeTravel(t *testing.T) {
	open(t, lab()).answer(":", "18").press("4 t Enter").sees(`"gold" on router 192.0.2.1 is up.`, "sends the path").lacks("is now down", "has the path")
}

func TestAFailOverIsOneLSPWithOneHistory(t *testing.T) {
	open(t, fixture(t, "captures/operations/failover.pcap")).press("4").answer("f", "dyn").sees("Showing 1 of 3").
		press("Enter").sees("It had no PCE for 10 s")
}

func TestRoutersListThoseThatOnlyTriedToConnect(t *testing.T) {
	u := open(t, fixture(t, "troubles.pcap")).press("7").sees("192.0.2.1 up 1 1 2 2", "192.0.2.2 no session 0 ▲ 3", "1 up, 2 down, 1 refused")
	u.press("j").sees("Router 192.0.2.2 cannot connect")
	u.press("Enter Enter Enter").seesLit(`2 Findings ›▲ 21 192.0.2.2`)
}

func TestARouterLeadsToItsLSPsAndBack(t *testing.T) {
	u := open(t, fixtures.Demo()).press("7 j").sees("Session 2 with PCE").lacks("Session 1 with")
	u.press("L").sees("Showing 4 of 14: router=192.0.2.2").lacks("LON-FRA")
	u.press("Esc").seesLit(`7 Routers ›✗ 192.0.2.2`)
	u.press("4").sees("LON-FRA").seesLit(`192.0.2.2 1 `)
}

func TestARequestThatNamesNoLSPHasItsRoutersHistory(t *testing.T) {
	open(t, fixtures.Demo()).press("4 G k k k Enter").sees("(none seen) refused", "Router 192.0.2.3", "An LSP with no name: The router refuses").lacks("PLSP-ID 0")
}

func TestNamesStandForAddressesInEveryView(t *testing.T) {
	config := driver.Capture("lab.pcap", lab())
	var err error
	if config.Names, err = names.Parse([]byte(router + " lon\n" + controller + " brain\n" + tailEnd + " fra\n")); err != nil {
		t.Fatal(err)
	}
	u := start(t, config, 100, 50)
	for _, view := range []string{"1", "2", "4", "5", "6", "7"} {
		u.press(view).sees("lon").lacks("192.0.2.")
	}
	u.press("3").sees("1 lon brain up", "PCC lon:4189", "Address 192.0.2.1 192.0.2.100")
	u.press("1 g").answer(":", "18").press("Enter x G").sees("192.0.2.9 (fra)")
}
