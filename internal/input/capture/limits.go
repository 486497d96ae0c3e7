package capture

import "time"

// The limits. docs/limits.md states those that a real network can meet.
const (
	maxRecordBytes      = 16 << 20 // one packet or pcapng block
	maxInterfaces       = 65536    // in one pcapng section
	maxCompressionDepth = 3
	maxZstdWindow       = 128 << 20 // as the zstd command allows by default

	maxTunnelDepth = 8

	maxDatagrams     = 256  // being put together from fragments
	maxFragments     = 1024 // of one datagram
	maxDatagramBytes = 128 << 10
	fragmentLifetime = 30 * time.Second

	maxCandidates        = 16384 // connections on other ports that have yet to show what they carry
	maxCandidateSegments = 256
	maxCandidateBytes    = 128 << 10
	maxHeldBytes         = 32 << 20 // by all candidates together
	maxFound             = 65536    // PCEP connections on other ports
)
