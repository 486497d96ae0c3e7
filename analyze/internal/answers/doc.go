// Package answers is the ledger of owed errors. It notes which PCErr each fault
// calls for, joins each PCErr to its cause, and publishes what became of both, for
// rules to judge:
//
//   - [Answered]: a PCErr went to a fault that is owed one.
//   - [Refusal], then [Weighed] for each code, then [Unblamed]: any other PCErr.
//   - [OwedEnded], [RequestEnded]: the wait for an answer is over.
//
// A document says what the capture can show against its own codes with [Grounds],
// how a crossing message can make one true or no longer owed with [Claims], and
// which requests need no answer with [MayDrop].
package answers
