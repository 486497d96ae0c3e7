// Package peer holds a lawful PCC and a lawful PCE, written from the RFCs and
// sharing nothing with the analyzer that judges them.
//
// Both are state machines with no transport and no clock. The caller makes a
// Session for each connection, gives it the bytes that arrive, sends what Output
// returns, and calls Advance before an action and at each Deadline. Where the
// RFCs leave a choice, Config.Seed makes it.
//
// An action that would break a rule returns an error and sends nothing, unless
// Inject has switched on the Fault that permits it. No type is safe for
// concurrent use.
package peer
