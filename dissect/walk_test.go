package dissect

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// indexOf gives an object's place in the message, or "-" for none.
func indexOf(m *Message, object Object) string {
	if i := slices.Index(m.Objects, object); i >= 0 {
		return fmt.Sprint(i)
	}
	return "-"
}

// routesOf writes each route as attributes:route, with "r" after a recorded one.
func routesOf(m *Message, e Entry) string {
	var routes []string
	for route := range e.Routes() {
		text := indexOf(m, route.Attrib) + ":" + indexOf(m, route.Object)
		if route.Recorded() {
			text += "r"
		}
		routes = append(routes, text)
	}
	return strings.Join(routes, " ")
}

func TestRoutes(t *testing.T) {
	for objects, want := range map[string]string{
		"SRP LSP":                              "",
		"LSP ERO RRO":                          "-:1 -:2r",
		"LSP PA ERO PA ERO BW PA RRO RRO LSPA": "1:2 3:4 6:7r -:8r",
		"LSP PA PA ERO? PA":                    "1:- 2:3 4:-",
		"RP PA ERO METRIC SERO SRRO":           "1:2 -:4 -:5r",
	} {
		m := Decode(grammarMessage(MessagePCRpt, objects))
		if got := routesOf(m, m.Reports[0].Entry); got != want {
			t.Errorf("%s: got %q, want %q", objects, got, want)
		}
	}
}

func TestLeafGroups(t *testing.T) {
	for objects, want := range map[string]string{
		"SRP LSP": "",
		"LSP EP-P2MP S2LS ERO SERO EP-P2MP S2LS ERO BW EP-P2MP S2LS RRO SRRO LSPA": "[1 2 -:3 -:4][5 6 -:7][9 10 -:11r -:12r]",
		"LSP ERO S2LS RRO":          "[- - -:1][- 2 -:3r]",
		"LSP EP-P2MP S2LS S2LS":     "[1 2 ][- 3 ]",
		"RP EP-P2MP EP RRO BW LSPA": "[1 - ][- - -:3r]",
	} {
		m, got := Decode(grammarMessage(MessagePCRpt, objects)), ""
		for g := range m.Reports[0].LeafGroups() {
			got += fmt.Sprintf("[%s %s %s]", indexOf(m, g.Endpoints), indexOf(m, g.S2LS), routesOf(m, g.Entry))
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", objects, got, want)
		}
	}
}

func TestWalksReachDeferredHopsWithoutAllocating(t *testing.T) {
	hop := sub(1, a4, "2000")
	data := msg(MessagePCRpt, inLSP.with(), inPathAttrib.with(), inERO.with(hop), inSERO.with(hop), inRRO.with(hop, hop))
	d, hops := Decoder{DeferHops: true}, 0
	allocations := testing.AllocsPerRun(2, func() {
		hops = 0
		for group := range d.Decode(data).Reports[0].LeafGroups() {
			for route := range group.Routes() {
				hops += len(route.Hops())
			}
		}
	})
	if hops != 4 || allocations != 0 {
		t.Errorf("%d hops and %v allocations, want 4 and none", hops, allocations)
	}
}
