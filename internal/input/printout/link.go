package printout

import (
	"bytes"
	"encoding/binary"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

// The link types that a dump is told to have by its bytes, since none names it.
const (
	linkNull     = 0
	linkEthernet = 1
	linkPPP      = 9
	linkRaw      = 101
	linkHDLC     = 104
	linkCooked   = 113
	linkJuniper  = 178
	linkCookedV2 = 276
)

const (
	ipv4Header, ipv6Header = 20, 40
	// headBytes is enough of a packet to tell its link type.
	headBytes = 128
)

// A link is how a packet begins.
type link struct {
	kind uint16
	// skip is the size of a header of no known type, which is dropped.
	skip int
	// length is that of the whole packet by its IP header, or 0.
	length int
}

func be16(b []byte) int { return int(binary.BigEndian.Uint16(b)) }

// findLink reports whether b starts as a packet does.
func findLink(b []byte) (link, bool) {
	if len(b) < ipv4Header {
		return link{}, false
	}
	ipAt := func(kind uint16, at int) (link, bool) { return link{kind: kind, length: at + ipLength(b[at:])}, true }
	isCooked, isCookedV2 := b[0] == 0 && b[1] < 8 && b[4] == 0 && b[5] <= 32, be16(b[2:]) == 0 && b[10] < 8 && b[11] <= 32
	isSerial := b[0] == 0xff && b[1] == 0x03 || b[0]&0x7f == 0x0f && b[1] == 0
	switch {
	case carriesIP(b, 12, 14) > 0:
		return ipAt(linkEthernet, carriesIP(b, 12, 14))
	case isCooked && carriesIP(b, 14, 16) > 0:
		return ipAt(linkCooked, carriesIP(b, 14, 16))
	case isCookedV2 && carriesIP(b, 0, 20) > 0:
		return ipAt(linkCookedV2, carriesIP(b, 0, 20))
	case isSureIP(b) || isIP(b) && (ipLength(b) == len(b) || b[0] == 0x45 && b[9] == protocolTCP):
		return ipAt(linkRaw, 0)
	case isSerial && isIP(b[4:]):
		return ipAt(linkHDLC, 4) // which the decoder tells from PPP by itself
	case b[0] == 0 && (b[1] == 0x21 || b[1] == 0x57) && isIP(b[2:]):
		return ipAt(linkPPP, 2)
	case be16(b[1:]) == 0 && (b[0] == 0) != (b[3] == 0) && isIP(b[4:]):
		return ipAt(linkNull, 4)
	}
	return findLinkBySearch(b, isCooked, isCookedV2)
}

// findLinkBySearch is for labels and other layers whose length is not worth working out.
func findLinkBySearch(b []byte, isCooked, isCookedV2 bool) (link, bool) {
	found, at := link{kind: linkRaw}, 1
	for at < min(len(b), headBytes) && !isSureIP(b[at:]) {
		at++
	}
	hasIP := at < min(len(b), headBytes)
	if hasIP {
		found.length = at + ipLength(b[at:])
	}
	switch {
	case bytes.HasPrefix(b, []byte("MGC")):
		found.kind = linkJuniper
	case !hasIP && hextext.StartsMessage(b):
		return found, false
	case isOtherEtherType(b[12:]):
		found.kind = linkEthernet
	case isCooked && isOtherEtherType(b[14:]):
		found.kind = linkCooked
	case isCookedV2 && isOtherEtherType(b):
		found.kind = linkCookedV2
	default:
		found.skip = at
		return found, hasIP
	}
	return found, true
}

func isVLAN(etherType int) bool {
	return etherType == 0x8100 || etherType == 0x88a8 || etherType == 0x9100
}

// carriesIP returns where IP starts behind an EtherType and any VLAN tags, or 0.
func carriesIP(b []byte, typeAt, at int) int {
	for ; at+4 <= len(b) && isVLAN(be16(b[typeAt:])); at += 4 {
		typeAt = at + 2
	}
	if etherType := be16(b[typeAt:]); (etherType == 0x0800 || etherType == 0x86dd) && isIP(b[at:]) {
		return at
	}
	return 0
}

// isOtherEtherType knows MPLS, PPPoE, and the usual neighbours on a link: ARP, LLDP, LACP and those over LLC.
func isOtherEtherType(b []byte) bool {
	const longestFrame = 1500
	switch etherType := be16(b); etherType {
	case 0x8847, 0x8848, 0x8863, 0x8864, 0x0806, 0x88cc, 0x8809:
		return true
	default:
		return isVLAN(etherType) || etherType <= longestFrame && b[2] == b[3] && (b[2] == 0xaa || b[2] == 0x42 || b[2] == 0xfe) && b[4] == 3
	}
}

const protocolTCP, routingHeader = 6, 43

// isIP is for a place where the link layer has announced it. A checksum may have been edited.
func isIP(b []byte) bool {
	return len(b) >= ipv4Header && (b[0]>>4 == 4 && b[0]&0xf >= ipv4Header/4 || b[0]>>4 == 6)
}

// isSureIP needs no such word.
func isSureIP(b []byte) bool {
	if !isIP(b) {
		return false
	}
	if b[0]>>4 == 6 {
		isAddress := func(first byte) bool { return first&0xe0 == 0x20 || first >= 0xfc || first == 0 }
		return len(b) >= ipv6Header && (b[6] == protocolTCP || b[6] == routingHeader || ipLength(b) == len(b)) && b[7] != 0 && isAddress(b[8]) && isAddress(b[24])
	}
	sum, size := 0, int(b[0]&0xf)*4
	for i := 0; i+1 < min(size, len(b)); i += 2 {
		sum += be16(b[i:])
	}
	return sum%0xffff == 0 || b[0] == 0x45 && b[9] == protocolTCP && be16(b[10:]) == 0 // offload leaves it out
}

func ipLength(b []byte) int {
	if b[0]>>4 == 6 {
		return ipv6Header + be16(b[4:])
	}
	return be16(b[2:])
}
