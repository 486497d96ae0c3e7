package ui

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/reassembly"
	"github.com/pcepdump/pcepdump/tui/internal/history"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// drawNoMessages says why a list of messages is empty.
func (a *App) drawNoMessages(area paint.Area, listed *history.Selection) {
	switch {
	case a.selected == 0:
		a.drawWaiting(area)
	case !listed.Done():
		drawMessage(area, fmt.Sprintf("Looking through the messages, %d%% done.", listed.Percent()))
	case a.sieve.text() != "":
		drawMessage(area, "No message matches the filter.", "Press f to change it, or Esc to go back.")
	case a.sieve.hideKeepalives:
		drawMessage(area, "There is nothing here but Keepalives.", "Press K to show them.")
	default:
		drawMessage(area, "There are no messages to show here.")
	}
}

// drawWaiting says what is awaited before the first message, or why none came.
func (a *App) drawWaiting(area paint.Area) {
	if a.status.Ended {
		drawMessage(area, "No PCEP message in "+a.source()+".", append(a.reasons(), a.remarks()...)...)
		return
	}
	ports := []string{strconv.Itoa(reassembly.Port)}
	for _, port := range a.input.Ports {
		ports = append(ports, strconv.Itoa(int(port)))
	}
	wanted := "PCEP on TCP port " + strings.Join(ports, " or ")
	if len(a.input.Hosts) > 0 {
		wanted += ", to or from " + a.names.In(words.List(a.input.Hosts))
	}
	seen := words.Count(a.status.Stats.Packets, "packet") + " so far, and no PCEP message."
	if findings := a.status.Result.Findings; len(findings) > 0 {
		seen += " Connections fail: press 2 for " + string(findings[0].Rule.ID) + ", or 7 for the routers."
	}
	if !a.live {
		drawMessage(area, "Looking in "+a.source()+" for "+wanted+".", seen)
		return
	}
	advice := "A quiet session sends a Keepalive about every 30 s. For another port, use --port."
	if a.input.Interface == "" && a.status.Stats.Packets == 0 {
		advice = "Give tcpdump -U, so that it passes on each packet at once."
	}
	drawMessage(area, "Waiting on "+a.source()+" for "+wanted+".", append([]string{seen, advice}, a.remarks()...)...)
}
