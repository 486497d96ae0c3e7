package tape

import (
	"bytes"
	"net/netip"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/spool"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A record begins with its count of packets, which is 0 for a clock.

func appendClock(b []byte, r *capture.Record) []byte {
	b = spool.AppendTime(spool.AppendNumbers(b, 0, r.Frame.File, int(r.Link), r.Dropped), r.Time)
	return spool.AppendTime(spool.AppendTime(b, r.Blind.Since), r.Blind.Until)
}

func appendSegment(b []byte, s *reassembly.Segment, carriers []capture.Packet) []byte {
	b = spool.AppendNumbers(b, len(carriers))
	for i := range carriers {
		p := &carriers[i]
		b = spool.AppendNumbers(b, p.Frame.File, p.Frame.Number, int(p.Link), p.WireLength)
		b = spool.AppendBytes(spool.AppendTime(b, p.Time), p.Data)
	}
	window := -1
	if s.HasWindow {
		window = int(s.Window)
	}
	b = spool.AppendNumbers(b, s.Frame.File, s.Frame.Number, int(s.Seq), int(s.Ack), int(s.Flags), window, int(s.WindowScale), int(s.Signature), s.Missing)
	b = spool.AppendBytes(appendEnd(appendEnd(spool.AppendTime(b, s.Time), s.Src), s.Dst), s.Scope)
	// Most payloads end their packet, and need not be kept twice.
	if bytes.HasSuffix(carriers[0].Data, s.Payload) {
		return spool.AppendNumbers(b, len(s.Payload))
	}
	return append(spool.AppendNumbers(b, 0), s.Payload...)
}

func appendEnd(b []byte, end netip.AddrPort) []byte {
	address := end.Addr().As16()
	return spool.AppendBytes(spool.AppendNumbers(b, int(end.Port())), address[len(address)-end.Addr().BitLen()/8:])
}

func (e *Entry) read(in spool.Fields) {
	e.Packets = e.Packets[:0]
	for range in.Number() {
		e.Packets = append(e.Packets, capture.Packet{
			Frame: readFrame(&in), Link: capture.LinkType(in.Number()), WireLength: in.Number(), Time: in.Time(), Data: in.Bytes(),
		})
	}
	if e.IsClock() {
		r := &e.Clock
		r.Kind, r.Frame.File, r.Link, r.Dropped = capture.ClockRecord, in.Number(), capture.LinkType(in.Number()), in.Number()
		r.Time, r.Blind.Since, r.Blind.Until = in.Time(), in.Time(), in.Time()
		return
	}
	s := &e.Segment
	s.Frame, s.Seq, s.Ack, s.Flags = readFrame(&in), uint32(in.Number()), uint32(in.Number()), reassembly.TCPFlags(in.Number())
	window := in.Number()
	s.HasWindow, s.Window = window >= 0, uint16(max(window, 0))
	s.WindowScale, s.Signature, s.Missing = uint16(in.Number()), reassembly.Signature(in.Number()), in.Number()
	s.Time, s.Src, s.Dst = in.Time(), readEnd(&in), readEnd(&in)
	if scope := in.Bytes(); string(scope) != string(s.Scope) {
		s.Scope = reassembly.Scope(scope)
	}
	if suffix, data := in.Number(), e.Packets[0].Data; suffix > 0 {
		s.Payload = data[len(data)-suffix:]
	} else {
		s.Payload = in
	}
}

func readFrame(in *spool.Fields) reassembly.Frame {
	return reassembly.Frame{File: in.Number(), Number: in.Number()}
}

func readEnd(in *spool.Fields) netip.AddrPort {
	port := uint16(in.Number())
	address, _ := netip.AddrFromSlice(in.Bytes())
	return netip.AddrPortFrom(address, port)
}
