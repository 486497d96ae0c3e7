//go:build !linux

package live

// altNames has none to return: only Linux has them.
func altNames() map[string][]string { return nil }
