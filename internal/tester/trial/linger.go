package trial

// Linger keeps the LSPs for an answer window after the provocation. A router has that long
// to report a binding or a colour that it has confirmed, so only then is the lack a fault.
func (t *Trial) Linger() {
	if t.Going() {
		t.session().pause(t.run.window() + overdue)
	}
}
