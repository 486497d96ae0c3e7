//go:build !pcap

package live

import (
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"

	"golang.org/x/net/bpf"
	"golang.org/x/sys/unix"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

func interfaces() ([]Interface, error) {
	devices, err := net.Interfaces()
	if err != nil {
		return nil, fmt.Errorf("cannot list the interfaces: %w", err)
	}
	var all []Interface
	for _, device := range devices {
		entry := Interface{Name: device.Name, Up: device.Flags&net.FlagUp != 0, Loopback: device.Flags&net.FlagLoopback != 0}
		addresses, _ := device.Addrs() // an interface is of use without them
		for _, address := range addresses {
			if prefix, err := netip.ParsePrefix(address.String()); err == nil {
				entry.Addresses = append(entry.Addresses, prefix.Addr())
			}
		}
		all = append(all, entry)
	}
	return append(all, Interface{Name: Any, Description: "all interfaces", Up: true}), nil
}

func open(options Options) (capture.Source, error) {
	index, err := interfaceIndex(options.Interface)
	if err != nil {
		return nil, err
	}
	source, err := openSocket(index, options)
	switch {
	case errors.Is(err, os.ErrPermission):
		return nil, fmt.Errorf("no permission to capture on %s; %s", options.Interface, setcapRemedy())
	case err != nil:
		return nil, fmt.Errorf("cannot capture on %s: %w", options.Interface, err)
	}
	return source, nil
}

// interfaceIndex returns 0 for Any.
func interfaceIndex(name string) (int, error) {
	if name == Any {
		return 0, nil
	}
	device, err := net.InterfaceByName(name)
	if err != nil {
		return 0, unknownInterface(name)
	}
	if device.Flags&net.FlagUp == 0 {
		return 0, fmt.Errorf("interface %s is down; bring it up with: sudo ip link set %[1]s up", name)
	}
	return device.Index, nil
}

// A socket is a raw packet socket (packet(7)).
type socket int

func openSocket(index int, options Options) (*socketSource, error) {
	// With protocol 0 nothing arrives until the bind, so nothing escapes the filter.
	fd, err := unix.Socket(unix.AF_PACKET, unix.SOCK_RAW|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, os.NewSyscallError("socket", err)
	}
	ring, err := newRing(socket(fd))
	if err != nil {
		return nil, errors.Join(err, unix.Close(fd))
	}
	link, err := ring.socket.start(index, options)
	if err != nil {
		return nil, errors.Join(err, ring.close())
	}
	prober, err := newLinkProber()
	if err != nil {
		return nil, errors.Join(err, ring.close())
	}
	source := &socketSource{ring: ring, link: link, prober: prober, outages: outageWatch{probe: prober.probe}}
	if index != 0 {
		source.outages.add(index)
	}
	return source, nil
}

func (s socket) start(index int, options Options) (capture.LinkType, error) {
	code, err := compileFilter(options, beginByDevice)
	if err != nil {
		return 0, err
	}
	if err := s.setFilter(code); err != nil {
		return 0, err
	}
	all := binary.NativeEndian.Uint16(binary.BigEndian.AppendUint16(nil, unix.ETH_P_ALL))
	if err := unix.Bind(int(s), &unix.SockaddrLinklayer{Protocol: all, Ifindex: index}); err != nil {
		return 0, os.NewSyscallError("bind", err)
	}
	if index == 0 {
		return linkCooked2, nil
	}
	// A mirror port brings frames for others. The kernel undoes this on close.
	promiscuous := unix.PacketMreq{Ifindex: int32(index), Type: unix.PACKET_MR_PROMISC}
	if err := unix.SetsockoptPacketMreq(int(s), unix.SOL_PACKET, unix.PACKET_ADD_MEMBERSHIP, &promiscuous); err != nil {
		return 0, fmt.Errorf("entering promiscuous mode: %w", err)
	}
	if hasEthernetHeader(s.device().Hatype) {
		return linkEthernet, nil
	}
	return linkCooked2, nil
}

func hasEthernetHeader(hardware uint16) bool {
	return hardware == unix.ARPHRD_ETHER || hardware == unix.ARPHRD_LOOPBACK
}

// beginByDevice starts the filter by the kind of device, which under Any
// differs from packet to packet.
func beginByDevice(f *filter, outer *layer) {
	var loopback, headerless label
	f.emit(bpf.LoadExtension{Num: bpf.ExtLinkLayerType})
	f.jumpOn(&outer.ethernet, unix.ARPHRD_ETHER)
	f.jumpOn(&loopback, unix.ARPHRD_LOOPBACK)
	f.jumpOn(&headerless, unix.ARPHRD_NONE)
	// SKF_NET_OFF: offsets from here count from the network header, wherever it is.
	const networkHeader = 1<<32 - 0x100000
	f.set(bpf.RegX, networkHeader)
	f.place(&headerless)
	f.emit(bpf.LoadExtension{Num: bpf.ExtProto})
	f.jump(&outer.etherType)

	// Loopback shows each packet going out and again coming in.
	f.place(&loopback)
	f.emit(bpf.LoadExtension{Num: bpf.ExtType})
	f.jumpOn(&f.reject, unix.PACKET_OUTGOING)
	f.jump(&outer.ethernet)
}

func (s socket) setFilter(code []bpf.RawInstruction) error {
	filter := make([]unix.SockFilter, len(code))
	for i, c := range code {
		filter[i] = unix.SockFilter{Code: c.Op, Jt: c.Jt, Jf: c.Jf, K: c.K}
	}
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	if err := unix.SetsockoptSockFprog(int(s), unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &program); err != nil {
		return fmt.Errorf("setting the kernel filter: %w", err)
	}
	return nil
}

// rejectAll lets no further packet in.
func (s socket) rejectAll() error {
	return s.setFilter([]bpf.RawInstruction{{Op: unix.BPF_RET | unix.BPF_K, K: 0}})
}

// device returns what the socket is bound to. Its index is -1 once the
// interface is gone.
func (s socket) device() unix.SockaddrLinklayer {
	address, _ := unix.Getsockname(int(s))
	if device, ok := address.(*unix.SockaddrLinklayer); ok {
		return *device
	}
	return unix.SockaddrLinklayer{Ifindex: -1}
}

// drops returns how many packets found no room since the last call.
func (s socket) drops() (int, error) {
	stats, err := unix.GetsockoptTpacketStatsV3(int(s), unix.SOL_PACKET, unix.PACKET_STATISTICS)
	if err != nil {
		return 0, fmt.Errorf("counting dropped packets: %w", err)
	}
	return int(stats.Drops), nil
}

// wait returns when a block may be ready or the interface has gone down, or after batchDelay.
func (s socket) wait() (wentDown bool, err error) {
	fds := []unix.PollFd{{Fd: int32(s), Events: unix.POLLIN}}
	if _, err := unix.Poll(fds, int(batchDelay.Milliseconds())); err != nil && !errors.Is(err, unix.EINTR) {
		return false, os.NewSyscallError("poll", err)
	}
	return fds[0].Revents&unix.POLLERR != 0 && s.wentDown(), nil
}

// wentDown reports whether the interface has been down since the last call. The
// kernel resumes if it comes up again.
func (s socket) wentDown() bool {
	code, _ := unix.GetsockoptInt(int(s), unix.SOL_SOCKET, unix.SO_ERROR) // reading clears it
	return code == int(unix.ENETDOWN)
}
