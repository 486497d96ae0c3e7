package dissect

import "math/bits"

// suspectSwap raises a quirk if a code has no name, and has one in the other byte order.
func (c *codec) suspectSwap(field string, span Span, code uint32, meanings names) {
	if span.Length != 2 && span.Length != 4 || meanings.has(code) {
		return
	}
	swapped := bits.ReverseBytes32(code) >> (32 - 8*span.Length)
	// A range, such as the experimental one, would fit by chance.
	if meant := meanings.find(swapped); meant.name != "" && meant.first == meant.last {
		quirk := c.quirk(SwappedCode, span, "")
		quirk.Subject, quirk.Meant = field, meant.name
	}
}

// plausible reports whether a network could have the bandwidth, metric or percentage.
// A huge metric is how a bound says that it is none.
func plausible(value float32, unit Unit) bool {
	const least, fastest = 1e-9, 1e15
	return value == 0 || value >= least && (value < fastest || unit != BytesPerSecond)
}
