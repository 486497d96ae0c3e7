package reassembly

import (
	"fmt"

	"github.com/pcepdump/pcepdump/internal/input/pceps"
)

// A KeyLog holds TLS secrets for decrypting PCEPS. The zero value is empty and
// ready to use. Secrets may be added while an Assembler runs, from any goroutine.
// No error or remark ever holds one.
type KeyLog struct {
	keys pceps.Keys
}

// Add reads secrets in the SSLKEYLOGFILE format, as UTF-8 or UTF-16. It skips
// comments and lines that it does not know, and fails only if text is
// something other than a key log.
func (k *KeyLog) Add(text []byte) error { return k.keys.Add(text) }

// Follow reads the file at path as Add does. Whenever a connection lacks a
// secret later, what has been written to the file since is read too. The file
// is not kept open.
func (k *KeyLog) Follow(path string) error { return k.keys.Follow(path) }

// Format implements fmt.Formatter, so that printing a KeyLog shows no secret.
func (k *KeyLog) Format(f fmt.State, verb rune) { k.keys.Format(f, verb) }
