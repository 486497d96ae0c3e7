// Package track follows routers, sessions, LSPs, groups and open requests, and
// says what is so and whether that is known. It knows no rule and writes no sentence.
//
// A [Tracker] takes each entry of a message through three steps. It reads the
// entry into facts, publishes them on its [Bus] while the state is still as it was
// before, and then applies the entry. A fact is a struct that embeds an [Act], and
// is published only when it occurs. Facts and their messages are reused memory:
// a listener copies what it keeps, and keeps it in [Notes].
//
// Listeners read the state and do not change it. Only two things flow back: the
// [Standing] of a new member, and which message a PCErr is awaited for or refuses
// (see [Done] and [ErrorToJoin]).
//
// A question about the past has a [Certainty] for its answer. Each gap in the
// capture of a direction begins a new epoch, and what was seen in an earlier one
// proves nothing.
package track
