package answers

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// SecondSession is the Error-Type that refuses a second session between two peers.
const SecondSession = 9

// RefusedAsSecond reports that a side has done so. It must then ignore all that comes
// on the connection (RFC 5440 §7.15), and neither side owes an answer.
func RefusedAsSecond(s *track.Session) bool {
	return !s.Established() && (s.Speakers[0].HasSentErrorType(SecondSession) || s.Speakers[1].HasSentErrorType(SecondSession))
}

// extensionEndings end a session for a misuse of GMPLS, central control or virtual networks,
// which no rule judges (RFC 8779 §2.1.2, RFC 9504 §7.1, RFC 9050 §5.4, RFC 9358 §4).
var extensionEndings = values(19, 17, 25, 26, 27).Or(10, 31).Or(10, 33).Or(6, 18)

// EndsForExtension reports that the PCErr has one of those codes, so that its sender should or must close.
func EndsForExtension(sent *track.PCErr) bool {
	return slices.ContainsFunc(sent.Codes, extensionEndings.Cover)
}

// A FatalError notes that a side has sent a message after which it must end the session.
type FatalError struct{ Overdue bool }

// FatalErrorOf returns nil if it has sent none.
func FatalErrorOf(sp *track.Speaker) *FatalError { return track.Noted[FatalError](&sp.Notes) }

// HadToClose reports that it has just sent one, and so could answer nothing more.
func HadToClose(sp *track.Speaker) bool {
	sent := FatalErrorOf(sp)
	return sent != nil && !sent.Overdue
}

// A GroundToClose is when a side last sent a PCErr after which it should or may end the session.
type GroundToClose struct{ Sent track.Instant }

// HadGroundToClose reports that it had done so within the grace period before a time.
func HadGroundToClose(sp *track.Speaker, at track.Instant) bool {
	ground := track.Noted[GroundToClose](&sp.Notes)
	return ground != nil && at.Since(ground.Sent) <= sp.Session.Network.Grace
}
