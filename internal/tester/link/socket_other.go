//go:build !linux

package link

import (
	"errors"
	"net"
	"net/netip"
	"syscall"
)

func signWith(key string, _ netip.Addr) func(network, address string, socket syscall.RawConn) error {
	if key == "" {
		return nil
	}
	return func(string, string, syscall.RawConn) error { return errors.New("TCP-MD5 needs Linux") }
}

// unacknowledged takes what was written for delivered, since only Linux tells.
func unacknowledged(*net.TCPConn) int { return 0 }
