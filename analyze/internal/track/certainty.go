package track

// A Certainty is the answer to a question that the capture may not settle.
type Certainty uint8

// The answers.
const (
	Unsure Certainty = iota
	Yes
	No
	// Crossed is Unsure because of a change that may have crossed the message on the wire.
	Crossed
)

// Surely returns Yes or No.
func Surely(isSo bool) Certainty {
	if isSo {
		return Yes
	}
	return No
}

// An epoch counts the gaps in one direction. What is stamped with one proves
// nothing in a later one.
type epoch int32

// noEpoch stamps what is in doubt.
const noEpoch epoch = -1

// A Stamp is the epochs of both directions of a session.
type Stamp [2]epoch

// Stamp returns the present one, for NoGapSince.
func (s *Session) Stamp() Stamp { return Stamp{s.Speakers[0].epoch, s.Speakers[1].epoch} }

// NoGapSince reports that neither direction has lost anything since the stamp.
func (s *Session) NoGapSince(stamp Stamp) bool { return s.Stamp() == stamp }

// NoGapSince reports that its direction has lost nothing since the stamp.
func (sp *Speaker) NoGapSince(stamp Stamp) bool { return sp.epoch == stamp[sp.Side] }
