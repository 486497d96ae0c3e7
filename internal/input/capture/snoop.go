package capture

import (
	"fmt"
	"time"
)

const (
	snoopMagic             = "snoop\x00\x00\x00"
	snoopFileHeaderBytes   = 16
	snoopRecordHeaderBytes = 24
)

func isSnoop(magic []byte) bool { return string(magic) == snoopMagic[:4] }

// A snoop reads the format of Solaris (RFC 1761).
type snoop struct {
	framer
	latest  time.Time // of the latest packet
	link    LinkType
	frame   int
	longest uint32 // of the packets so far
	dropped uint32
	// waiting is a packet that follows the record of the drops before it.
	waiting *Record
}

func newSnoop(in *window) (*snoop, error) {
	header, err := in.peek(snoopFileHeaderBytes)
	if err != nil {
		return nil, err
	}
	if string(header[:len(snoopMagic)]) != snoopMagic {
		return nil, errForeign
	}
	if version := be32(header[8:]); version != 2 {
		return nil, fmt.Errorf("snoop version %d is unknown", version)
	}
	in.skip(len(header))
	return &snoop{
		framer: framer{in: in, parse: parseSnoopHeader, headerBytes: snoopRecordHeaderBytes, tick: time.Microsecond},
		link:   snoopLink(be32(header[12:])),
	}, nil
}

func snoopLink(datalink uint32) LinkType {
	switch datalink {
	case 0, 4: // IEEE 802.3, Ethernet
		return linkEthernet
	case 2:
		return linkTokenRing
	case 8:
		return linkFDDI
	}
	return linkUnregistered
}

func parseSnoopHeader(b []byte) recordHeader {
	room := max(be32(b[8:]), snoopRecordHeaderBytes) - snoopRecordHeaderBytes
	return recordHeader{wire: be32(b), captured: be32(b[4:]), room: room, timestamp: timestamp{be32(b[16:]), be32(b[20:])}}
}

func (s *snoop) next(r *Record) error {
	if s.waiting != nil {
		*r, s.waiting = *s.waiting, nil
		return nil
	}
	h, record, err := s.nextRecord()
	if err != nil {
		return err
	}
	// The snap length does not cut a packet whose record has room for all of it.
	if h.captured < h.wire && h.wire <= h.room && (h.room-h.captured > maxPadding || h.captured < s.longest) {
		return errWrongLength
	}
	s.frame, s.longest = s.frame+1, max(s.longest, h.captured)
	r.setPacket(s.frame, s.time(h), s.link, record[snoopRecordHeaderBytes:][:h.captured], h.wire)
	at := r.Time
	if dropped := be32(record[12:]); dropped > s.dropped {
		s.waiting = new(*r)
		*r = Record{Kind: ClockRecord, Dropped: dropCount(uint64(dropped - s.dropped)), Blind: Span{s.latest, at}}
		s.dropped = dropped
	}
	s.latest = at
	return nil
}
