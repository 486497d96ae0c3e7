package link

import (
	"fmt"
	"net"
	"net/netip"
	"syscall"

	"golang.org/x/sys/unix"
)

// signWith returns what makes a socket use TCP-MD5 with the peer, or nil if there is no key.
func signWith(key string, peer netip.Addr) func(network, address string, socket syscall.RawConn) error {
	if key == "" {
		return nil
	}
	signature := unix.TCPMD5Sig{Keylen: uint16(len(key))}
	copy(signature.Key[:], key)
	// Data is a sockaddr after its family: the port, for IPv6 the flow label, and the address.
	if peer.Is4() {
		signature.Addr.Family = unix.AF_INET
		copy(signature.Addr.Data[2:], peer.AsSlice())
	} else {
		signature.Addr.Family = unix.AF_INET6
		copy(signature.Addr.Data[6:], peer.AsSlice())
	}
	return func(_, _ string, socket syscall.RawConn) error {
		var refusal error
		err := socket.Control(func(fd uintptr) {
			refusal = unix.SetsockoptTCPMD5Sig(int(fd), unix.IPPROTO_TCP, unix.TCP_MD5SIG, &signature)
		})
		if refusal != nil {
			return fmt.Errorf("the kernel refused the TCP-MD5 key (%w); it needs CONFIG_TCP_MD5SIG", refusal)
		}
		return err
	}
}

func unacknowledged(socket *net.TCPConn) (count int) {
	if raw, err := socket.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { count, _ = unix.IoctlGetInt(int(fd), unix.SIOCOUTQ) })
	}
	return count
}
