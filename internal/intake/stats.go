// Package intake says what a run took in. The inputs fill it, and the gate and
// the outputs read it without knowing them.
package intake

// Stats is what the input held, apart from PCEP itself.
type Stats struct {
	// Files names each input, indexed by Frame.File.
	Files   []string
	Packets int // every packet read
	Dropped int // by the kernel
	Gaps    int // in PCEP connections, late starts aside
	Snapped int // packets of PCEP connections cut by the snap length

	// BytesRead and BytesTotal show progress. BytesTotal is 0 for a stream.
	BytesRead, BytesTotal int64

	// Contents describes the packets in a phrase, for a capture with no PCEP:
	// "1200 TCP packets (ports 443, 22), 14 UDP". It is set when the input ends.
	Contents string
	// Remarks are whole sentences on what limited the reading, each with its
	// remedy. Later batches only append to it.
	Remarks []string
	// Unread are whole sentences on input that was there and was not read, such as
	// what follows damage. Such a run cannot pass.
	Unread []string
	// Interrupted says that the reading was stopped with input still to come.
	Interrupted bool
	// Corrupt says that even what was read may be wrong, so that no finding stands.
	Corrupt bool
}
