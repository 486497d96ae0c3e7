package simulation

import (
	"math/rand/v2"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A View says which of a run's packets a capture has.
type View string

// The views. The run's seed decides what the last two miss.
const (
	Whole View = "whole"
	Late  View = "late"  // starts at some packet of the first two thirds
	Lossy View = "lossy" // lacks single packets, and runs of them
)

// Views lists them.
var Views = []View{Whole, Late, Lossy}

type packet struct {
	reassembly.Segment
	from, to string
}

// Capture returns the view's packets, for Segments or Pcap.
func (r *Run) Capture(view View) *fixtures.Capture {
	capture, last := fixtures.NewCapture(), epoch
	capture.Tick = 0
	for i, frame := range r.frames(view) {
		if p := r.packets[i]; frame != 0 {
			capture.Silence(p.Time.Sub(last))
			capture.Add(p.Segment)
			last = p.Time
		}
	}
	return capture
}

// frames returns each packet's number in the view, or 0 if it is missed.
func (r *Run) frames(view View) []int {
	dice := rand.New(rand.NewPCG(r.Seed, 2))
	var missing int
	var loss float64
	switch view {
	case Late:
		missing = 1 + dice.IntN(len(r.packets)*2/3)
	case Lossy:
		loss = []float64{0.003, 0.02, 0.1}[dice.IntN(3)]
	}
	frames, frame := make([]int, len(r.packets)), 0
	for i := range frames {
		if missing == 0 && dice.Float64() < loss {
			missing = []int{1, 1, 1, 2, 12}[dice.IntN(5)]
		}
		if missing > 0 {
			missing--
			continue
		}
		frame++
		frames[i] = frame
	}
	return frames
}
