package live

import (
	"encoding/binary"
	"iter"
	"syscall"

	"golang.org/x/sys/unix"
)

// altNames returns the alternative names of each interface that has any, such as
// the enp0s3 that udev gives to eth0. Package net does not know of them.
func altNames() map[string][]string {
	dump, _ := syscall.NetlinkRIB(unix.RTM_GETLINK, unix.AF_UNSPEC) // the usual names work without
	links, _ := syscall.ParseNetlinkMessage(dump)
	all := map[string][]string{}
	for _, link := range links {
		if link.Header.Type != unix.RTM_NEWLINK || len(link.Data) < unix.SizeofIfInfomsg {
			continue
		}
		fields := link.Data[unix.SizeofIfInfomsg:]
		for name := range attributes(fields, unix.IFLA_IFNAME) {
			for list := range attributes(fields, unix.IFLA_PROP_LIST) {
				for other := range attributes(list, unix.IFLA_ALT_IFNAME) {
					name := unix.ByteSliceToString(name)
					all[name] = append(all[name], unix.ByteSliceToString(other))
				}
			}
		}
	}
	return all
}

// attributes yields the value of each netlink attribute of one kind.
func attributes(b []byte, kind uint16) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for len(b) >= unix.SizeofRtAttr {
			length := int(binary.NativeEndian.Uint16(b))
			if length < unix.SizeofRtAttr || length > len(b) {
				return
			}
			if binary.NativeEndian.Uint16(b[2:])&^unix.NLA_F_NESTED == kind && !yield(b[unix.SizeofRtAttr:length]) {
				return
			}
			b = b[min((length+3)&^3, len(b)):]
		}
	}
}
