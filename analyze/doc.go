// Package analyze follows PCEP sessions and says who broke which rule.
//
// Give an [Analyzer] the events of a reassembly.Assembler, and ask for its
// [Result]. It does no I/O and has no clock: a session's time is that of its own
// events, so a file and a live capture are judged alike.
//
// A rule accuses only with proof. One that needs history is counted as unknown
// when the capture started late or lost bytes, and a speaker is not blamed for
// ignoring a change that crossed its own message on the wire.
//
// # Memory
//
// The analyzer keeps nothing of an event after Handle returns. A [Judged] is
// reused and valid only during its callback. A [Session] or [Finding] may be
// kept, but Handle changes them, so they must not be read while it runs. All
// that a Session's methods return is a copy that the caller owns.
package analyze
