package track

import "github.com/pcepdump/pcepdump/dissect"

// Asked is what an update or an instantiation asked for, to compare its report with.
type Asked struct {
	// Route is its ERO.
	Route      Route
	Attributes Attributes
}

func (a *Asked) noteAsked(e *StatefulEntry) {
	if e.ERO != nil {
		a.Route = a.Route.with(e.Message, e.ERO.Span)
	}
	if e.Kind == Instantiation {
		a.Attributes = AttributesOf(e.LSPEntry)
	}
}

// emptied returns an empty Asked that reuses the memory of this one.
func (a *Asked) emptied() Asked { return Asked{Route: a.Route[:0]} }

// Attributes is the part of an instantiation that its report can be compared with.
type Attributes struct {
	Bandwidth                      float32
	SetupPriority, HoldingPriority uint8
	HasLSPA                        bool
}

// AttributesOf returns the intended ones.
func AttributesOf(entry *dissect.LSPEntry) (a Attributes) {
	if bandwidth := entry.Intended.Bandwidth; bandwidth != nil {
		a.Bandwidth = bandwidth.BytesPerSecond
	}
	if lspa := entry.Intended.LSPA; lspa != nil {
		a.SetupPriority, a.HoldingPriority, a.HasLSPA = lspa.SetupPriority, lspa.HoldingPriority, true
	}
	return a
}
