// Package pcepstest turns a capture of PCEP in the clear into one of the same
// exchange over PCEPS, with real crypto/tls sessions.
//
//	secured := pcepstest.Secure(t, capture.Segments(), pcepstest.Options{})
//	os.WriteFile("tls.pcap", secured.Pcap(), 0o644)
//	os.WriteFile("keys.log", secured.KeyLog, 0o600)
package pcepstest

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"net/netip"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Options say how to secure a capture. The zero value gives TLS 1.3.
type Options struct {
	// Version is the only TLS version that the peers accept.
	Version uint16
	// Configure may change the settings of each connection.
	Configure func(client, server *tls.Config)
	// RecordSize is the most PCEP in a record, and SegmentSize the most TLS in a segment.
	RecordSize, SegmentSize int
}

// A Capture holds PCEPS sessions and their secrets.
type Capture struct {
	Segments []reassembly.Segment
	KeyLog   []byte
}

// Pcap returns the packets as a pcap file.
func (c Capture) Pcap() []byte { return capturetest.Plain(c.Segments) }

// Pcapng returns the packets as a pcapng file with the secrets embedded before them.
func (c Capture) Pcapng() []byte {
	o := capturetest.Little
	header := o.Pcapng(nil)
	packets := o.Pcapng(capturetest.Frames(c.Segments, capturetest.Ethernet))[len(header):]
	return slices.Concat(header, c.SecretsBlock(), packets)
}

// SecretsBlock returns the key log as a little-endian pcapng block.
func (c Capture) SecretsBlock() []byte {
	const secretsBlock, tlsKeyLog = 10, 0x544c534b
	o := capturetest.Little
	return o.Block(secretsBlock, o.Words(tlsKeyLog, uint32(len(c.KeyLog))), c.KeyLog)
}

// Secure puts StartTLS and a TLS handshake after each TCP handshake, and
// encrypts every payload. Times and acknowledgements are kept. The segments must
// be complete and in order.
func Secure(tb testing.TB, segments []reassembly.Segment, options Options) Capture {
	tb.Helper()
	var keyLog bytes.Buffer
	var out []reassembly.Segment
	client, server := configs(tb, options, &keyLog)
	ends := map[[2]netip.AddrPort]*end{}
	for _, s := range segments {
		if s.Flags == reassembly.SYN {
			a, b := newEnds(client, server)
			ends[[2]netip.AddrPort{s.Src, s.Dst}], ends[[2]netip.AddrPort{s.Dst, s.Src}] = a, b
		}
		e := ends[[2]netip.AddrPort{s.Src, s.Dst}]
		if e == nil {
			tb.Fatalf("frame %d has no SYN before it", s.Frame.Number)
		}
		secured, err := e.secure(s, cmp.Or(options.RecordSize, 1<<14), cmp.Or(options.SegmentSize, 1448))
		if err != nil {
			tb.Fatalf("frame %d: %v", s.Frame.Number, err)
		}
		out = append(out, secured...)
	}
	for i := range out {
		out[i].Frame.Number = i + 1
	}
	return Capture{Segments: out, KeyLog: keyLog.Bytes()}
}
