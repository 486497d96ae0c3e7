package dissect

// OF names the objective function of a computation (RFC 5541 §3.1).
type OF struct {
	ObjectHeader
	Function ObjectiveFunction
}

func (o *OF) decode(r *reader) {
	o.Function = ObjectiveFunction(r.code("Objective function", 16, objectiveFunctionNames))
	r.reserved(16)
	o.TLVs = r.tlvs(o.TLVs)
}

// ClassType is the Diffserv-TE class of a path (RFC 5455 §3.1).
type ClassType struct {
	ObjectHeader
	Type uint8
}

func (o *ClassType) decode(r *reader) {
	r.reserved(29)
	o.Type = uint8(r.number("Class type", 3))
}

// Utilization is the BU object, a limit on the load of any link (RFC 8233 §3.2.3).
type Utilization struct {
	ObjectHeader
	Type    uint8
	Percent float32
}

func (o *Utilization) decode(r *reader) {
	r.reserved(24)
	o.Type = uint8(r.code("Utilization type", 8, registeredUtilizations))
	o.Percent = r.float("Utilization", Percent)
}

// globalConstraints applies to a set of paths (RFC 5557 §5.5).
type globalConstraints struct {
	ObjectHeader
	MaxHops, MaxUtilization, MinUtilization, Overbooking uint8
}

func (o *globalConstraints) decode(r *reader) {
	o.MaxHops = r.u8("Max hops")
	o.MaxUtilization = uint8(r.quantity("Max utilization", 8, Percent))
	o.MinUtilization = uint8(r.quantity("Min utilization", 8, Percent))
	o.Overbooking = uint8(r.quantity("Overbooking", 8, Percent))
	o.TLVs = r.tlvs(o.TLVs)
}

// order is a path's turn in a migration (RFC 5557 §5.4).
type order struct {
	TLVHeader
	Delete, Setup uint32
}

func (t *order) decode(r *reader) {
	t.Delete = r.u32("Delete order")
	t.Setup = r.u32("Setup order")
	r.remainder("Data") // the RFC gives the length as variable
}
