//go:build !pcap

package live

import (
	"encoding/binary"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// A linkProber asks the kernel about interfaces (rtnetlink(7)). Unlike the flags
// that package net reads, its answer shows a lost carrier at once.
type linkProber struct {
	fd     int
	serial uint32
	buffer []byte
}

// newLinkProber binds the prober to the caller's network namespace.
func newLinkProber() (*linkProber, error) {
	fd, err := unix.Socket(unix.AF_NETLINK, unix.SOCK_RAW|unix.SOCK_CLOEXEC|unix.SOCK_NONBLOCK, unix.NETLINK_ROUTE)
	if err != nil {
		return nil, os.NewSyscallError("socket", err)
	}
	return &linkProber{fd: fd, buffer: make([]byte, 32<<10)}, nil
}

func (p *linkProber) close() error { return unix.Close(p.fd) }

// probe takes an interface to be up if the kernel's answer cannot be read.
func (p *linkProber) probe(index int) linkState {
	const indexAt, flagsAt = 4, 8 // in an ifinfomsg
	order := binary.NativeEndian
	p.serial++
	var request [unix.SizeofNlMsghdr + unix.SizeofIfInfomsg]byte
	order.PutUint32(request[0:], uint32(len(request)))
	order.PutUint16(request[4:], unix.RTM_GETLINK)
	order.PutUint16(request[6:], unix.NLM_F_REQUEST)
	order.PutUint32(request[8:], p.serial)
	order.PutUint32(request[unix.SizeofNlMsghdr+indexAt:], uint32(index))
	state := linkState{exists: true, up: true}
	if _, err := unix.Write(p.fd, request[:]); err != nil {
		return state
	}
	n, err := unix.Read(p.fd, p.buffer) // the kernel has answered by the time that Write returns
	if err != nil {
		return state
	}
	answers, _ := syscall.ParseNetlinkMessage(p.buffer[:n])
	for _, answer := range answers {
		switch {
		case answer.Header.Seq != p.serial || len(answer.Data) < unix.SizeofIfInfomsg:
		case answer.Header.Type == unix.NLMSG_ERROR && int32(order.Uint32(answer.Data)) == -int32(unix.ENODEV):
			return linkState{}
		case answer.Header.Type == unix.RTM_NEWLINK:
			state.up = order.Uint32(answer.Data[flagsAt:])&unix.IFF_LOWER_UP != 0
			attributes, _ := syscall.ParseNetlinkRouteAttr(&answer)
			for _, a := range attributes {
				if a.Attr.Type == unix.IFLA_CARRIER_CHANGES && len(a.Value) == 4 {
					state.changes = order.Uint32(a.Value)
				}
			}
		}
	}
	return state
}
