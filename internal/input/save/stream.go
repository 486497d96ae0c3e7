// Package save writes captures as pcapng, to a stream, a file or a ring of files.
package save

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// Block types and option codes of pcapng (draft-ietf-opsawg-pcapng §4).
const (
	blockSection    = 0x0a0d0d0a
	blockInterface  = 1
	blockStatistics = 5
	blockPacket     = 6

	optionEnd         = 0
	optionComment     = 1
	optionApplication = 4 // shb_userappl
	optionDropped     = 5 // isb_ifdrop, where dumpcap too puts the kernel's drops
	optionDelivered   = 8 // isb_usrdeliv
	optionResolution  = 9 // if_tsresol

	byteOrderMagic = 0x1a2b3c4d
	nanoseconds    = 9 // as a negative power of ten
)

const ethernet capture.LinkType = 1

const bufferBytes = 256 << 10

// A Stream writes one pcapng section. Equal records give equal bytes. After a
// failed write, every method returns that error.
type Stream struct {
	out     *bufio.Writer
	block   block // reused
	size    int64
	packets int
	links   []capture.LinkType // by interface ID
	// delivered counts each interface's packets. By it a reader can tell an
	// excerpt, whose silence proves nothing, from the whole file.
	delivered []uint64

	// Of a run of clock records without blindness, only the last says anything, so
	// it is held until the run ends. A silent link then costs no space.
	clock     capture.Record
	clockHeld bool
	dropped   uint64
}

// NewStream starts a capture on w, with comments on it as a whole.
func NewStream(w io.Writer, comments ...string) *Stream {
	s := &Stream{out: bufio.NewWriterSize(w, bufferBytes)}
	s.emit(sectionHeader(comments))
	return s
}

// Write adds a packet, or a clock record as a statistics block. Secrets are
// left out.
func (s *Stream) Write(r *capture.Record) error {
	switch r.Kind {
	case capture.PacketRecord:
		return s.WritePacket(&r.Packet)
	case capture.ClockRecord:
		if r.Dropped > 0 || !r.Blind.IsZero() {
			s.releaseClock() // until then, nothing had been missed
			s.writeClock(r)
		} else {
			s.clock, s.clockHeld = *r, true
		}
	}
	return s.err()
}

// WritePacket adds a packet with the comments that Wireshark shows beside it.
func (s *Stream) WritePacket(p *capture.Packet, comments ...string) error {
	s.releaseClock()
	id := s.interfaceID(p.Link)
	b := s.block.begin(blockPacket).uint32(id).time(p.Time).
		uint32(uint32(len(p.Data))).uint32(uint32(max(p.WireLength, len(p.Data)))).padded(p.Data)
	for _, comment := range comments {
		b = b.option(optionComment, commentBytes(comment))
	}
	if len(comments) > 0 {
		b = b.option(optionEnd, nil)
	}
	s.emit(b.end())
	s.packets++
	s.delivered[id]++
	return s.err()
}

// Flush passes on all packets written so far.
func (s *Stream) Flush() error { return s.out.Flush() }

// Close completes the capture. It does not close the underlying writer.
func (s *Stream) Close() error {
	s.releaseClock()
	if len(s.links) == 0 {
		s.interfaceID(ethernet) // libpcap refuses a file with no interface
	}
	return s.Flush()
}

func (s *Stream) releaseClock() {
	if s.clockHeld {
		s.clockHeld = false
		s.writeClock(&s.clock)
	}
}

// writeClock writes statistics for every interface, since a reader trusts only
// a time up to which all were watched. The first carries the total of drops
// and any span of blindness.
func (s *Stream) writeClock(r *capture.Record) {
	if len(s.links) == 0 {
		s.interfaceID(r.Link)
	}
	s.dropped += uint64(r.Dropped)
	var total, delivered [8]byte
	binary.LittleEndian.PutUint64(total[:], s.dropped)
	for id := range s.links {
		binary.LittleEndian.PutUint64(delivered[:], s.delivered[id])
		b := s.block.begin(blockStatistics).uint32(uint32(id)).time(r.Time).
			option(optionDropped, total[:]).option(optionDelivered, delivered[:])
		if id == 0 && !r.Blind.IsZero() {
			b = b.option(optionComment, []byte(r.Blind.Comment()))
		}
		s.emit(b.option(optionEnd, nil).end())
		clear(total[:])
	}
}

// interfaceID describes an interface for each link type on its first use.
func (s *Stream) interfaceID(link capture.LinkType) uint32 {
	if id := slices.Index(s.links, link); id >= 0 {
		return uint32(id)
	}
	const reserved, noSnapLength = 0, 0
	s.emit(s.block.begin(blockInterface).uint16(uint16(link)).uint16(reserved).uint32(noSnapLength).
		option(optionResolution, []byte{nanoseconds}).option(optionEnd, nil).end())
	s.links, s.delivered = append(s.links, link), append(s.delivered, 0)
	return uint32(len(s.links) - 1)
}

func (s *Stream) emit(b block) {
	s.block = b
	s.size += int64(len(b))
	_, _ = s.out.Write(b) // bufio keeps the error for err
}

func (s *Stream) err() error {
	_, err := s.out.Write(nil)
	return err
}

// sectionHeader also marks a file as one that rotation may delete, so it must
// stay the same from release to release.
func sectionHeader(comments []string) block {
	const major, minor, unknownLength = 1, 0, math.MaxUint32
	b := block(nil).begin(blockSection).uint32(byteOrderMagic).uint16(major).uint16(minor).uint32(unknownLength).uint32(unknownLength).
		option(optionApplication, []byte("pcepdump"))
	for _, comment := range comments {
		if comment != "" {
			b = b.option(optionComment, commentBytes(comment))
		}
	}
	return b.option(optionEnd, nil).end()
}

// commentBytes makes text fit an option: valid UTF-8 with a 16-bit length.
func commentBytes(text string) []byte {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if len(text) > math.MaxUint16 {
		text = strings.ToValidUTF8(text[:math.MaxUint16], "")
	}
	return []byte(text)
}

// A block is a pcapng block under construction.
type block []byte

func (b block) begin(kind uint32) block { return b[:0].uint32(kind).uint32(0) }
func (b block) uint16(v uint16) block   { return binary.LittleEndian.AppendUint16(b, v) }
func (b block) uint32(v uint32) block   { return binary.LittleEndian.AppendUint32(b, v) }

func (b block) time(t time.Time) block {
	var ns uint64 // the format has no time before 1970
	if t.Unix() >= 0 {
		ns = uint64(t.Unix())*uint64(time.Second) + uint64(t.Nanosecond())
	}
	return b.uint32(uint32(ns >> 32)).uint32(uint32(ns))
}

func (b block) padded(data []byte) block {
	var zeros [3]byte
	return append(append(b, data...), zeros[:-len(data)&3]...)
}

func (b block) option(code uint16, value []byte) block {
	return b.uint16(code).uint16(uint16(len(value))).padded(value)
}

func (b block) end() block {
	length := uint32(len(b) + 4)
	binary.LittleEndian.PutUint32(b[4:], length)
	return b.uint32(length)
}
