package dissect

// OF names the objective function of a computation (RFC 5541 §3.1).
type OF struct {
	ObjectHeader
	Function ObjectiveFunction
}

func (o *OF) describe(c *codec) {
	code(c, "Objective function", 16, objectiveFunctionNames, &o.Function)
	c.reserved(16)
	c.tlvs(&o.TLVs)
}

// ClassType is the Diffserv-TE class of a path (RFC 5455 §3.1).
type ClassType struct {
	ObjectHeader
	Type uint8
}

func (o *ClassType) describe(c *codec) {
	c.reserved(29)
	number(c, "Class type", 3, &o.Type)
}

// Utilization is the BU object, a limit on the load of any link (RFC 8233 §3.2.3).
type Utilization struct {
	ObjectHeader
	Type    uint8
	Percent float32
}

func (o *Utilization) describe(c *codec) {
	c.reserved(24)
	code(c, "Utilization type", 8, registeredUtilizations, &o.Type)
	c.float("Utilization", Percent, &o.Percent)
}

// globalConstraints applies to a set of paths (RFC 5557 §5.5).
type globalConstraints struct {
	ObjectHeader
	MaxHops, MaxUtilization, MinUtilization, Overbooking uint8
}

func (o *globalConstraints) describe(c *codec) {
	c.u8("Max hops", &o.MaxHops)
	quantity(c, "Max utilization", 8, Percent, &o.MaxUtilization)
	quantity(c, "Min utilization", 8, Percent, &o.MinUtilization)
	quantity(c, "Overbooking", 8, Percent, &o.Overbooking)
	c.tlvs(&o.TLVs)
}

// order is a path's turn in a migration (RFC 5557 §5.4).
type order struct {
	TLVHeader
	Delete, Setup uint32
}

func (t *order) describe(c *codec) {
	c.u32("Delete order", &t.Delete)
	c.u32("Setup order", &t.Setup)
	c.remainder("Data") // the RFC gives the length as variable
}
