// Package pceps follows the TLS layer of a PCEPS connection (RFC 8253) and
// decrypts it with the secrets of a key log.
package pceps
