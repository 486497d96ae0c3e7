//go:build !pcap

package live

import (
	"encoding/binary"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

const (
	macBytes     = 12 // both addresses
	tagBytes     = 4
	cooked2Bytes = 20
)

// A block is our copy of one block of the ring.
type block struct {
	data    []byte
	offset  int // of the next packet
	packets int // yet to be read
}

// slot is what the kernel puts before each packet.
type slot struct {
	unix.Tpacket3Hdr
	device unix.RawSockaddrLinklayer
}

// read fills in the next packet, and returns its interface. Headers that the
// kernel keeps aside are put back in place, over the end of the slot.
func (b *block) read(link capture.LinkType, packet *capture.Packet) (index int) {
	data := b.data[b.offset:]
	s := *(*slot)(unsafe.Pointer(&data[0]))
	b.offset += int(s.Next_offset)
	b.packets--

	start, end := int(s.Mac), int(s.Mac)+int(s.Snaplen)
	if hasEthernetHeader(s.device.Hatype) && end-start >= macBytes+2 {
		start = s.restoreTag(data, start)
		if link == linkCooked2 {
			start = s.cook(data, start+macBytes+2, binary.BigEndian.Uint16(data[start+macBytes:]))
		}
	} else if link == linkCooked2 {
		var protocol [2]byte // in network order
		binary.NativeEndian.PutUint16(protocol[:], s.device.Protocol)
		start = s.cook(data, min(int(s.Net), end), binary.BigEndian.Uint16(protocol[:]))
	}
	packet.Time = time.Unix(int64(s.Sec), int64(s.Nsec)).UTC()
	packet.Link = link
	packet.Data = data[start:end:end]
	packet.WireLength = len(packet.Data) + int(s.Len-s.Snaplen)
	return int(s.device.Ifindex)
}

// restoreTag puts back the outer VLAN tag, and returns the frame's new start.
func (s *slot) restoreTag(data []byte, start int) int {
	if s.Status&unix.TP_STATUS_VLAN_VALID == 0 {
		return start
	}
	protocol := uint16(etherVLAN)
	if s.Status&unix.TP_STATUS_VLAN_TPID_VALID != 0 {
		protocol = s.Hv1.Vlan_tpid
	}
	copy(data[start-tagBytes:], data[start:start+macBytes])
	start -= tagBytes
	binary.BigEndian.PutUint16(data[start+macBytes:], protocol)
	binary.BigEndian.PutUint16(data[start+macBytes+2:], uint16(s.Hv1.Vlan_tci))
	return start
}

// cook puts a LINKTYPE_LINUX_SLL2 header before payload, and returns its start.
func (s *slot) cook(data []byte, payload int, protocol uint16) int {
	header := data[payload-cooked2Bytes : payload]
	clear(header)
	binary.BigEndian.PutUint16(header, protocol)
	binary.BigEndian.PutUint32(header[4:], uint32(s.device.Ifindex))
	binary.BigEndian.PutUint16(header[8:], s.device.Hatype)
	header[10], header[11] = s.device.Pkttype, s.device.Halen
	copy(header[12:], s.device.Addr[:min(int(s.device.Halen), len(s.device.Addr))])
	return payload - cooked2Bytes
}
