package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// spareColor is far from those that operators choose, so that it attracts no traffic.
const spareColor = 980_001

var rfc9863 = document{"rfc9863", []*test{{
	Name: "2/recolour", Title: "An LSP gets another colour, which a router must take or refuse", MayRefuse: true,
	Run: func(t *trial.Trial) {
		needColors(t)
		e := t.Change(colored(t, t.NewOf(preferRSVP(t)), spareColor))
		replaceTLV(&e.LSP.TLVs, &dissect.Color{Color: spareColor + 1})
		t.Provoke(e)
		t.Linger()
	},
}, {
	Name: "2/same-colour", Title: "A working and a protection LSP of one colour",
	Run: func(t *trial.Trial) { t.Provoke(coloredProtection(t, spareColor)) },
}, {
	Name: "2/colour-mismatch", Title: "A protection LSP of another colour than the working one", Breaks: "colour-mismatch",
	Run: func(t *trial.Trial) {
		needColors(t)
		colored(t, t.NewOf(preferRSVP(t)), spareColor+1) // so that the colour itself is no ground for a refusal
		t.Provoke(coloredProtection(t, spareColor+1))
	},
}}}

var colors = trial.Feature{Name: "colours (the C flag)", In: func(o trial.Offer) bool { return o.Stateful().Color }}

// needColors skips a device to which no COLOR TLV may be sent (§2).
func needColors(t *trial.Trial) {
	t.Need(colors)
	t.SkipUnless(preferRSVP(t) == dissect.SetupRSVP || !trial.Policies.In(t.Device()), "The device has only SR paths, which take their colour from their policy.")
}

// colored establishes the LSP with a colour. A router that does not report it cannot be judged.
func colored(t *trial.Trial, e *trial.Entry, color uint32) *trial.LSP {
	l := t.Establish(e.WithTLV(&dissect.Color{Color: color}))
	t.SkipUnless(dissect.FindTLV[*dissect.Color](l.Reported()) != nil, "The router does not report the colour of an LSP.")
	t.LetSettle()
	return l
}

// coloredProtection establishes a working LSP of spareColor, and returns its protection LSP.
func coloredProtection(t *trial.Trial, color uint32) *trial.Entry {
	needColors(t)
	colored(t, member(t, onePlusOne, working), spareColor)
	return member(t, onePlusOne, protecting).WithTLV(&dissect.Color{Color: color})
}
