// Package readable handles text that people read or write: it builds the small
// phrases of verdicts and reports, makes text from the wire harmless to show,
// guesses at a mistyped name, and decodes a file as an editor saved it.
//
// Every layer uses it, reassembly too, so it imports nothing of this module.
package readable
