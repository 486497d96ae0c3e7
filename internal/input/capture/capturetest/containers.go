package capturetest

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"

	"github.com/pcepdump/pcepdump/reassembly"
)

// An Order writes the numbers in a file's headers.
type Order struct{ binary.AppendByteOrder }

// The byte orders.
var (
	Little = Order{binary.LittleEndian}
	Big    = Order{binary.BigEndian}
)

// Words encodes numbers of 32 bits.
func (o Order) Words(words ...uint32) []byte {
	var b []byte
	for _, w := range words {
		b = o.AppendUint32(b, w)
	}
	return b
}

func (o Order) halves(a, b uint16) []byte { return o.AppendUint16(o.AppendUint16(nil, a), b) }

// The magic numbers of pcap.
const (
	Micro    = 0xa1b2c3d4
	Nano     = 0xa1b23c4d
	Modified = 0xa1b2cd34
)

// Pcap writes a pcap file.
func (o Order) Pcap(magic, snapLength, link uint32, frames []Frame) []byte {
	file := join(o.Words(magic), o.halves(2, 4), o.Words(0, 0, snapLength, link))
	for _, f := range frames {
		ticks := f.Time.Nanosecond()
		if magic != Nano {
			ticks /= 1000
		}
		file = append(file, o.Words(uint32(f.Time.Unix()), uint32(ticks), uint32(len(f.Data)), uint32(len(f.Data)+f.Cut))...)
		if magic == Modified {
			file = append(file, o.Words(1, 0)...)
		}
		file = append(file, f.Data...)
	}
	return file
}

// Pcap writes the commonest kind of pcap file.
func Pcap(link uint16, frames []Frame) []byte {
	return Little.Pcap(Micro, 262144, uint32(link), frames)
}

// Plain writes segments as Ethernet in a pcap file.
func Plain(segments []reassembly.Segment) []byte { return Pcap(1, Frames(segments, Ethernet)) }

// Snoop writes Ethernet frames as a snoop file.
func Snoop(frames []Frame) []byte {
	file := join([]byte("snoop\x00\x00\x00"), Big.Words(2, 4))
	for _, f := range frames {
		size, data := uint32(len(f.Data)), pad(f.Data)
		file = join(file, Big.Words(size+uint32(f.Cut), size, uint32(24+len(data)), 0,
			uint32(f.Time.Unix()), uint32(f.Time.Nanosecond()/1000)), data)
	}
	return file
}

func pad(b []byte) []byte { return join(b, make([]byte, -len(b)&3)) }

// Block writes a pcapng block.
func (o Order) Block(kind uint32, body ...[]byte) []byte {
	content := pad(join(body...))
	length := uint32(12 + len(content))
	return join(o.Words(kind, length), content, o.Words(length))
}

// Option writes a pcapng option.
func (o Order) Option(code uint16, value ...byte) []byte {
	return join(o.halves(code, uint16(len(value))), pad(value))
}

// Counter writes a pcapng option of 64 bits.
func (o Order) Counter(code uint16, n uint64) []byte {
	return o.Option(code, o.AppendUint64(nil, n)...)
}

// Section writes a section header of version 1.minor.
func (o Order) Section(minor uint16) []byte {
	return o.Block(0x0a0d0d0a, o.Words(0x1a2b3c4d), o.halves(1, minor), o.Words(0xffffffff, 0xffffffff))
}

// Interface writes an interface description.
func (o Order) Interface(link uint16, options ...[]byte) []byte {
	return o.Block(1, o.halves(link, 0), o.Words(0), join(options...))
}

// Packet writes an enhanced packet block.
func (o Order) Packet(id uint32, ticks uint64, data []byte) []byte {
	return o.Block(6, o.Words(id, uint32(ticks>>32), uint32(ticks), uint32(len(data)), uint32(len(data))), data)
}

// Statistics writes a statistics block for an interface that counts microseconds.
func (o Order) Statistics(id uint32, at time.Time, options ...[]byte) []byte {
	return o.Block(5, o.Words(id, uint32(Micros(at)>>32), uint32(Micros(at))), join(options...))
}

// Micros is the timestamp of t on an interface with the default resolution.
func Micros(t time.Time) uint64 { return uint64(t.UnixMicro()) }

// Pcapng writes Ethernet frames as one section with one interface.
func (o Order) Pcapng(frames []Frame) []byte {
	return join(o.Section(0), o.Interface(1), each(frames, func(_ int, f Frame) []byte { return o.Packet(0, Micros(f.Time), f.Data) }))
}

func each(frames []Frame, block func(int, Frame) []byte) []byte {
	var blocks []byte
	for i, f := range frames {
		blocks = append(blocks, block(i, f)...)
	}
	return blocks
}

// A Container is one file format, holding Ethernet frames.
type Container struct {
	Name  string
	Write func([]Frame) []byte
}

// Containers returns every file format that records time.
func Containers() []Container {
	pcap := func(o Order, magic, snapLength, link uint32) func([]Frame) []byte {
		return func(frames []Frame) []byte { return o.Pcap(magic, snapLength, link, frames) }
	}
	return []Container{
		{"pcap", pcap(Little, Micro, 262144, 1)},
		{"pcap, big-endian", pcap(Big, Micro, 262144, 1)},
		{"pcap, nanoseconds", pcap(Little, Nano, 262144, 1)},
		{"pcap, big-endian nanoseconds", pcap(Big, Nano, 262144, 1)},
		{"pcap, modified", pcap(Little, Modified, 262144, 1)},
		{"pcap, big-endian modified", pcap(Big, Modified, 262144, 1)},
		{"pcap, snap length 0", pcap(Little, Micro, 0, 1)},
		{"pcap, snap length too small", pcap(Little, Micro, 68, 1)},
		{"pcap, flags above the link type", pcap(Little, Micro, 262144, 0x04000001)},
		{"pcap files joined", func(f []Frame) []byte { return join(Pcap(1, f[:5]), Big.Pcap(Nano, 0, 1, f[5:])) }},
		{"snoop", Snoop},
		{"pcapng", Little.Pcapng},
		{"pcapng, big-endian", Big.Pcapng},
		{"pcapng, two sections", func(f []Frame) []byte { return join(Little.Pcapng(f[:5]), Big.Pcapng(f[5:])) }},
		{"pcapng, mixed interfaces", mixedInterfaces},
		{"pcapng, obsolete packet blocks", obsoleteBlocks},
	}
}

// mixedInterfaces is version 1.2, with two link types, three resolutions and an unknown block.
func mixedInterfaces(frames []Frame) []byte {
	o := Little
	return join(o.Section(2), o.Interface(1, o.Option(9, 9)), o.Interface(101, o.Option(9, 0)), o.Block(0x7777, []byte("?")),
		o.Interface(1, o.Option(9, 0x80|32), o.Counter(14, uint64(Start.Unix()))),
		each(frames, func(i int, f Frame) []byte {
			switch i % 3 {
			case 0:
				return o.Packet(0, uint64(f.Time.UnixNano()), f.Data)
			case 1:
				return o.Packet(1, uint64(f.Time.Unix()), f.Data[14:])
			}
			return o.Packet(2, uint64(f.Time.Unix()-Start.Unix())<<32, f.Data)
		}))
}

func obsoleteBlocks(frames []Frame) []byte {
	o := Big
	return join(o.Section(0), o.Interface(147), o.Interface(1), each(frames, func(_ int, f Frame) []byte {
		ticks, size := Micros(f.Time), uint32(len(f.Data))
		return o.Block(2, o.halves(1, 0), o.Words(uint32(ticks>>32), uint32(ticks), size, size), f.Data)
	}))
}

// A Compressor is a compressing writer.
type Compressor interface {
	io.WriteCloser
	Flush() error
}

// A Compression is one compression format.
type Compression struct {
	Name string
	New  func(io.Writer) Compressor
}

// Compressions returns every compression format.
func Compressions() []Compression {
	return []Compression{
		{"gzip", func(w io.Writer) Compressor { return gzip.NewWriter(w) }},
		{"zstd", func(w io.Writer) Compressor {
			return must(zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(1<<16)))
		}},
		{"lz4", func(w io.Writer) Compressor { return lz4.NewWriter(w) }},
	}
}

// Compress returns data in this format.
func (c Compression) Compress(data []byte) []byte {
	var out bytes.Buffer
	w := c.New(&out)
	must(w.Write(data))
	must(0, w.Close())
	return out.Bytes()
}

// must is for writing to memory, which cannot fail.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
