package reassembly

// SetLimits makes the limits small enough for a test to pass them.
func (a *Assembler) SetLimits(connections, heldPerConnection, heldInAll int) {
	a.limits.connections, a.limits.heldPerConnection, a.limits.heldInAll = connections, heldPerConnection, heldInAll
}

func (a *Assembler) HeldBytes() int { return a.heldBytes + a.parkedBytes }

// Remembered returns the size of the largest list of connections, and of remnants.
func (a *Assembler) Remembered() (connections, remnants int) {
	return max(a.opened, len(a.all), len(a.waiting)), max(len(a.remnants), len(a.remnantOrder))
}
