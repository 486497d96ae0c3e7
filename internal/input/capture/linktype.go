package capture

import "fmt"

// The link types that are decoded.
const (
	linkNull            LinkType = 0
	linkEthernet        LinkType = 1
	linkPPP             LinkType = 9
	linkRawDLT          LinkType = 12 // DLT_RAW, which some writers put in files
	linkRawOpenBSD      LinkType = 14
	linkPPPHDLC         LinkType = 50
	linkPPPoE           LinkType = 51
	linkRaw             LinkType = 101
	linkCiscoHDLC       LinkType = 104
	linkLoop            LinkType = 108
	linkCooked          LinkType = 113
	linkJuniperEthernet LinkType = 178
	linkIPv4            LinkType = 228
	linkIPv6            LinkType = 229
	linkCookedV2        LinkType = 276
)

// Link types that are only named.
const (
	linkTokenRing    LinkType = 6
	linkFDDI         LinkType = 10
	linkUnregistered LinkType = 0xffff // a snoop medium with no LINKTYPE_ number
)

var undecodedLinkNames = map[LinkType]string{
	linkTokenRing: "Token Ring", 7: "ARCNET", 8: "SLIP", linkFDDI: "FDDI", 100: "ATM RFC 1483",
	105: "IEEE 802.11", 106: "ATM CLIP", 107: "Frame Relay", 109: "IPsec enc", 117: "PFLOG",
	119: "802.11 Prism", 123: "SunATM", 127: "802.11 radiotap", 130: "Juniper MLPPP",
	131: "Juniper MLFR", 132: "Juniper ES", 135: "Juniper ATM2", 136: "Juniper services",
	137: "Juniper ATM1", 140: "MTP2", 143: "DOCSIS", 163: "802.11 AVS", 167: "Juniper PPPoE",
	179: "Juniper PPP", 180: "Juniper Frame Relay", 181: "Juniper Cisco HDLC", 187: "Bluetooth HCI",
	189: "USB Linux", 192: "PPI", 195: "IEEE 802.15.4", 197: "ERF", 200: "Juniper ST",
	201: "Bluetooth HCI", 204: "PPP with direction", 220: "USB Linux", 226: "Solaris IPNET",
	227: "SocketCAN", 231: "D-Bus", 239: "NFLOG", 242: "IP over InfiniBand", 249: "USBPcap",
	252: "Wireshark exported PDU", 253: "Netlink", 258: "Apple PKTAP", 274: "Ethernet mPacket",
	linkUnregistered: "a medium of snoop's",
}

// describe gives the number of a link type that is not decoded and, if known, its name.
func (t LinkType) describe() string {
	if name, ok := undecodedLinkNames[t]; ok {
		return fmt.Sprintf("link type %d (%s)", t, name)
	}
	if t >= 147 && t <= 162 {
		return fmt.Sprintf("link type %d (USER%d)", t, t-147)
	}
	return fmt.Sprintf("link type %d", t)
}
