package dissect

import "net/netip"

// Monitoring asks for, or answers with, the state of PCEs (RFC 5886 §4.1).
type Monitoring struct {
	ObjectHeader
	Incomplete, Overload, ProcessingTime, General, Liveness bool
	ID                                                      uint32
}

func (o *Monitoring) describe(c *codec) {
	c.reserved(8)
	c.unassigned(19)
	c.flag("Incomplete (I)", &o.Incomplete)
	c.flag("Overload (C)", &o.Overload)
	c.flag("Processing time (P)", &o.ProcessingTime)
	c.flag("General (G)", &o.General)
	c.flag("Liveness (L)", &o.Liveness)
	c.u32("Monitoring ID", &o.ID)
	c.tlvs(&o.TLVs)
}

// SpeakerAddress names the PCC or the PCE in monitoring, by its class (RFC 5886 §4.2 and §4.3).
type SpeakerAddress struct {
	ObjectHeader
	Address netip.Addr
}

func (o *SpeakerAddress) describe(c *codec) { c.address("Address", c.layout.size, &o.Address) }

// ProcessingTime is how long a PCE's computations take, in milliseconds (RFC 5886 §4.4).
type ProcessingTime struct {
	ObjectHeader
	Estimated                            bool
	Current, Min, Max, Average, Variance uint32
}

func (o *ProcessingTime) describe(c *codec) {
	c.reserved(16)
	c.unassigned(15)
	c.flag("Estimated (E)", &o.Estimated)
	quantity(c, "Current", 32, Milliseconds, &o.Current)
	quantity(c, "Min", 32, Milliseconds, &o.Min)
	quantity(c, "Max", 32, Milliseconds, &o.Max)
	quantity(c, "Average", 32, Milliseconds, &o.Average)
	quantity(c, "Variance", 32, Milliseconds, &o.Variance)
}

// Overload is how long a monitored PCE expects to stay overloaded (RFC 5886 §4.5).
type Overload struct {
	ObjectHeader
	Seconds uint16
}

func (o *Overload) describe(c *codec) {
	c.unassigned(8)
	c.reserved(8)
	quantity(c, "Duration", 16, Seconds, &o.Seconds)
}
