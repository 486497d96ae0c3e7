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
package capture
