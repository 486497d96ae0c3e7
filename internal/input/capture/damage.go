package capture

import (
	"errors"
	"fmt"
	"io"
)

// Harm is how much of a capture its damage costs.
type Harm uint8

// The kinds of Harm.
const (
	// Cut is a file that stops inside its last record. Nothing in it is unread.
	Cut Harm = iota
	// Broken is a file that is good up to a point, and unreadable from there.
	Broken
	// Corrupt is a file that may be wrong anywhere, also in what has been read.
	Corrupt
)

// A DamageError says that a capture cannot be read after Frame. Its text is a remark.
type DamageError struct {
	Name  string
	Frame int // the last that was read, or 0
	Harm  Harm
	Cause error
}

var errConvertedToCRLF = errors.New("its line ends were converted to CR LF")

func (e *DamageError) Error() string {
	switch {
	case e.Harm == Cut:
		return fmt.Sprintf("%s is cut short %s and was read up to the cut. "+
			"For the rest, copy it again once the capture has stopped.", e.Name, After(e.Frame))
	case e.Harm == Corrupt:
		return fmt.Sprintf("%s is damaged inside its compression (%v), so any frame of it may be wrong. "+
			"Copy it again in binary mode, which converts no line ends, before trusting any finding.", e.Name, e.Cause)
	case errors.Is(e.Cause, errConvertedToCRLF), errors.Is(e.Cause, errConvertedToLF):
		return fmt.Sprintf("%s is damaged %s: %v, as in a transfer as text. "+
			"Copy it again in binary mode, and use ssh without -t.", e.Name, After(e.Frame), e.Cause)
	case errors.Is(e.Cause, errInsideBlock):
		return fmt.Sprintf("%s is cut short or damaged %s (%v). "+
			"Copy it again in binary mode, once the capture has stopped.", e.Name, After(e.Frame), e.Cause)
	}
	return fmt.Sprintf("%s is damaged %s (%v). "+
		"For the rest, copy it again in binary mode or repair it with pcapfix.", e.Name, After(e.Frame), e.Cause)
}

// After names the place that follows a frame, which is 0 for the start.
func After(frame int) string {
	if frame == 0 {
		return "before its first packet"
	}
	return fmt.Sprintf("after frame %d", frame)
}

// diagnose finds what lies behind an error in the content.
func (f *File) diagnose(err error) *DamageError {
	damage := &DamageError{Name: f.name, Frame: f.frame, Harm: Broken, Cause: err}
	if f.compressed.Load() {
		f.in.drain() // the checksum comes last
	}
	switch corruption, corrupt := errors.AsType[corruptionError](f.in.err); {
	case corrupt:
		damage.Harm, damage.Cause = Corrupt, corruption
	case errors.Is(err, io.ErrUnexpectedEOF):
		damage.Harm = Cut
	case f.in.lineEnds.areCRLF():
		damage.Cause = errConvertedToCRLF
	}
	return damage
}
