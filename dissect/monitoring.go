package dissect

import "net/netip"

// Monitoring asks for, or answers with, the state of PCEs (RFC 5886 §4.1).
type Monitoring struct {
	ObjectHeader
	Incomplete, Overload, ProcessingTime, General, Liveness bool
	ID                                                      uint32
}

func (o *Monitoring) decode(r *reader) {
	r.reserved(8)
	r.unassigned(19)
	o.Incomplete = r.flag("Incomplete (I)")
	o.Overload = r.flag("Overload (C)")
	o.ProcessingTime = r.flag("Processing time (P)")
	o.General = r.flag("General (G)")
	o.Liveness = r.flag("Liveness (L)")
	o.ID = r.u32("Monitoring ID")
	o.TLVs = r.tlvs(o.TLVs)
}

// SpeakerAddress names the PCC or the PCE in monitoring, by its class (RFC 5886 §4.2 and §4.3).
type SpeakerAddress struct {
	ObjectHeader
	Address netip.Addr
}

func (o *SpeakerAddress) decode(r *reader) { o.Address = r.address("Address", r.layout.size) }

// ProcessingTime is how long a PCE's computations take, in milliseconds (RFC 5886 §4.4).
type ProcessingTime struct {
	ObjectHeader
	Estimated                            bool
	Current, Min, Max, Average, Variance uint32
}

func (o *ProcessingTime) decode(r *reader) {
	r.reserved(16)
	r.unassigned(15)
	o.Estimated = r.flag("Estimated (E)")
	o.Current = r.quantity("Current", 32, Milliseconds)
	o.Min = r.quantity("Min", 32, Milliseconds)
	o.Max = r.quantity("Max", 32, Milliseconds)
	o.Average = r.quantity("Average", 32, Milliseconds)
	o.Variance = r.quantity("Variance", 32, Milliseconds)
}

// Overload is how long a monitored PCE expects to stay overloaded (RFC 5886 §4.5).
type Overload struct {
	ObjectHeader
	Seconds uint16
}

func (o *Overload) decode(r *reader) {
	r.unassigned(8)
	r.reserved(8)
	o.Seconds = uint16(r.quantity("Duration", 16, Seconds))
}
