package dissect

// Schedule says when an LSP is to be up, once or repeatedly (RFC 8934 §5.2).
// Its times are in seconds.
type Schedule struct {
	TLVHeader
	Relative, PCCResponsible, Activated, Grace bool
	// Start counts from now if Relative is set, and otherwise from 1970.
	Start, Duration uint32
	// Before and After are grace periods if Grace is set, and otherwise how far Start may move.
	Before, After uint16

	// These are set only for a periodic schedule.
	RepeatOption uint8
	Repeats      uint16
	Period       uint32
}

// The two forms of Schedule, by the size of their values.
const (
	singleSchedule   = 16
	periodicSchedule = 20
)

func (t *Schedule) decode(r *reader) {
	*t = Schedule{}
	r.unassigned(4)
	t.Relative = r.flag("Relative (R)")
	t.PCCResponsible = r.flag("PCC responsible (C)")
	t.Activated = r.flag("Activated (A)")
	t.Grace = r.flag("Grace (G)")
	if r.layout.size == periodicSchedule {
		t.RepeatOption = uint8(r.code("Repeat option", 4, registeredRepeatOptions))
		t.Repeats = uint16(r.number("Repeats", 12))
		r.reserved(8)
	} else {
		r.reserved(24)
	}
	unit := UnixTime
	if t.Relative {
		unit = Seconds
	}
	t.Start = r.quantity("Start", 32, unit)
	t.Duration = r.quantity("Duration", 32, Seconds)
	if r.layout.size == periodicSchedule {
		t.Period = r.quantity("Period", 32, Seconds)
	}
	before, after := "Elastic lower bound", "Elastic upper bound"
	if t.Grace {
		before, after = "Grace before", "Grace after"
	}
	t.Before = uint16(r.quantity(before, 16, Seconds))
	t.After = uint16(r.quantity(after, 16, Seconds))
}
