package track

// Retired sums up sessions that have ended.
type Retired struct {
	Sessions int
	weight   int
}

// Add counts one more.
func (r *Retired) Add(s *Session) {
	r.Sessions, r.weight = r.Sessions+1, r.weight+s.PCC().Table.weight()
}

// CanAllBeKept reports that no router has had to forget one to make room for another's.
func (r *Retired) CanAllBeKept() bool {
	return r.Sessions <= maxKeptSessions && r.weight <= maxKeptLSPs
}
