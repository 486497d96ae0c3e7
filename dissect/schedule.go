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

func (t *Schedule) describe(c *codec) {
	reset(c, t)
	c.unassigned(4)
	c.flag("Relative (R)", &t.Relative)
	c.flag("PCC responsible (C)", &t.PCCResponsible)
	c.flag("Activated (A)", &t.Activated)
	c.flag("Grace (G)", &t.Grace)
	if c.layout.size == periodicSchedule {
		code(c, "Repeat option", 4, registeredRepeatOptions, &t.RepeatOption)
		number(c, "Repeats", 12, &t.Repeats)
		c.reserved(8)
	} else {
		c.reserved(24)
		if t.RepeatOption != 0 || t.Repeats != 0 || t.Period != 0 {
			c.reject("has a RepeatOption, Repeats or Period, which only a periodic schedule takes")
		}
	}
	unit := UnixTime
	if t.Relative {
		unit = Seconds
	}
	quantity(c, "Start", 32, unit, &t.Start)
	quantity(c, "Duration", 32, Seconds, &t.Duration)
	if c.layout.size == periodicSchedule {
		quantity(c, "Period", 32, Seconds, &t.Period)
	}
	before, after := "Elastic lower bound", "Elastic upper bound"
	if t.Grace {
		before, after = "Grace before", "Grace after"
	}
	quantity(c, before, 16, Seconds, &t.Before)
	quantity(c, after, 16, Seconds, &t.After)
}
