// Package capture turns capture files and streams into the TCP segments of
// PCEP connections.
//
// A [File] undoes compression and the container format, and yields a [Record]
// at a time. A [Decoder] takes the packets of any [Source], strips link layers
// and tunnels, joins IP fragments and picks out the connections that may be PCEP.
//
// A new container is a type with the methods of container and a case in
// readFileHeader. A new link layer is a case in Decoder.link, and a new tunnel
// one in Decoder.transport or Decoder.udp. Each gets a row in the forms test of
// package pipeline.
//
// # What gopacket is not used for
//
// Version 1.1.19 decodes Ethernet, VLAN tags, IPv4, UDP and VXLAN. The rest is done here:
//
//   - Its file readers have a link type of 8 bits, refuse valid snap lengths, the modified
//     pcap and pcapng 1.2, fail on some time resolutions, and allocate what a block claims.
//   - DecodingLayerParser cannot carry what the snap length cut, stop at a tunnel depth,
//     or go on inside a datagram joined from fragments.
//   - Its decoders of Linux cooked, GRE and ERSPAN panic on short input, and those of MPLS,
//     PPP, PPPoE and Geneve allocate. It has none for cooked v2, ERSPAN III, Cisco HDLC,
//     Juniper or raw IPv4 and IPv6.
//   - Its IPv6 fails on length 0 and on segment routing headers.
//   - It rejects a last fragment under 8 bytes, and joins none of IPv6.
package capture
