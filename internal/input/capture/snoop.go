package capture

import (
	"errors"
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
	latest  time.Time // of the latest packet
	in      *window
	link    LinkType
	frame   int
	dropped uint32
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
	return &snoop{in: in, link: snoopLink(be32(header[12:]))}, nil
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

func (s *snoop) next(r *Record) error {
	header, err := s.in.peek(snoopRecordHeaderBytes)
	if err != nil {
		return err
	}
	wire, captured, length, dropped := be32(header), be32(header[4:]), be32(header[8:]), be32(header[12:])
	at := time.Unix(int64(be32(header[16:])), int64(be32(header[20:]))*1000)
	if length > maxRecordBytes {
		return tooLarge("a packet", length)
	}
	if length < snoopRecordHeaderBytes || captured > length-snoopRecordHeaderBytes {
		return errors.New("a packet is longer than its record")
	}
	if dropped > s.dropped {
		*r = Record{Kind: ClockRecord, Dropped: dropCount(uint64(dropped - s.dropped)), Blind: Span{s.latest, at.UTC()}}
		s.dropped = dropped
		return nil
	}
	record, err := s.in.peek(int(length))
	if err != nil {
		return err
	}
	s.in.skip(len(record))
	s.frame, s.latest = s.frame+1, at.UTC()
	r.setPacket(s.frame, at, s.link, record[snoopRecordHeaderBytes:][:captured], wire)
	return nil
}

func (s *snoop) ready() bool {
	b := s.in.buffered()
	return len(b) >= snoopRecordHeaderBytes && uint32(len(b)) >= be32(b[8:])
}
