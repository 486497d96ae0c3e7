//go:build pcap

package live

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"runtime"
	"slices"
	"strings"

	"github.com/google/gopacket/pcap"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// Link types as libpcap numbers them, through gopacket's eight bits.
const (
	dltNull       = 0
	dltRaw        = 12
	dltRawOpenBSD = 14
	dltCooked2    = linkCooked2 & 0xff
	dltLoop       = 108

	linkRaw capture.LinkType = 101
)

func interfaces() ([]Interface, error) {
	const flagLoopback, flagUp = 0x1, 0x2 // PCAP_IF_LOOPBACK, PCAP_IF_UP
	devices, err := pcap.FindAllDevs()
	if err != nil {
		return nil, fmt.Errorf("cannot list the interfaces: %w", err)
	}
	var all []Interface
	for _, device := range devices {
		entry := Interface{
			Name: device.Name, Description: device.Description,
			Up: device.Flags&flagUp != 0, Loopback: device.Flags&flagLoopback != 0,
		}
		for _, address := range device.Addresses {
			if ip, ok := netip.AddrFromSlice(address.IP); ok {
				entry.Addresses = append(entry.Addresses, ip.Unmap())
			}
		}
		all = append(all, entry)
	}
	return all, nil
}

func open(options Options) (capture.Source, error) {
	name := options.Interface
	handle, err := activate(name)
	if err != nil {
		all, _ := interfaces()
		switch {
		case !slices.ContainsFunc(all, func(i Interface) bool { return i.Name == name }):
			return nil, unknownInterface(name)
		case !strings.Contains(strings.ToLower(err.Error()), "permission"): // gopacket exports no such error
			return nil, fmt.Errorf("cannot capture on %s: %w", name, err)
		case runtime.GOOS == "linux":
			return nil, fmt.Errorf("no permission to capture on %s; %s", name, setcapRemedy())
		}
		return nil, fmt.Errorf("no permission to capture on %s; run as root or as an administrator", name)
	}
	s := &pcapSource{handle: handle, link: capture.LinkType(handle.LinkType())}
	switch s.link {
	case dltRaw, dltRawOpenBSD:
		s.link = linkRaw
	case dltCooked2:
		s.link = linkCooked2
	}
	if err := s.setFilter(options); err != nil {
		handle.Close()
		return nil, fmt.Errorf("cannot capture on %s: setting the filter: %w", name, err)
	}
	if device, err := net.InterfaceByName(name); err == nil {
		s.outages.probe = probeFlags
		s.outages.add(device.Index)
	}
	return s, nil
}

// probeFlags goes by the flags that every system has, which may show a lost carrier a second late.
func probeFlags(index int) linkState {
	device, err := net.InterfaceByIndex(index)
	if err != nil {
		return linkState{}
	}
	const working = net.FlagUp | net.FlagRunning
	return linkState{exists: true, up: device.Flags&working == working}
}

func activate(name string) (*pcap.Handle, error) {
	inactive, err := pcap.NewInactiveHandle(name)
	if err != nil {
		return nil, err
	}
	defer inactive.CleanUp()
	if err := errors.Join(inactive.SetSnapLen(snapLength), inactive.SetBufferSize(bufferBytes),
		inactive.SetPromisc(name != Any), inactive.SetTimeout(batchDelay)); err != nil {
		return nil, err
	}
	return inactive.Activate()
}

func (s *pcapSource) setFilter(options Options) error {
	var begin func(*filter, *layer)
	switch s.link {
	case linkEthernet:
		begin = func(f *filter, outer *layer) { f.jump(&outer.ethernet) }
	case linkRaw:
		begin = func(f *filter, outer *layer) { f.jump(&outer.ip) }
	case dltNull, dltLoop:
		begin = func(f *filter, outer *layer) { f.skip(4); f.jump(&outer.ip) }
	default:
		return nil // the decoder selects
	}
	code, err := compileFilter(options, begin)
	if err != nil {
		return err
	}
	instructions := make([]pcap.BPFInstruction, len(code))
	for i, c := range code {
		instructions[i] = pcap.BPFInstruction{Code: c.Op, Jt: c.Jt, Jf: c.Jf, K: c.K}
	}
	return s.handle.SetBPFInstructionFilter(instructions)
}
