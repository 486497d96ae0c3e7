package export

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

// spoolParts is how many files a spool turns through. The oldest goes whole.
const spoolParts = 4

// A spool keeps the latest packets of a stream in temporary files.
type spool struct {
	partSize int64

	mu      sync.Mutex
	parts   []*part
	readers int   // while there are any, no part goes
	gone    int   // packets let go
	err     error // the first failure, after which nothing is kept
	buffer  []byte
}

type part struct {
	file    *os.File
	size    int64
	packets int
}

// A packet is stored as these words, and then its bytes.
const (
	wordFile = iota
	wordFrame
	wordSeconds
	wordNanoseconds
	wordLink
	wordWireLength
	wordLength
	headerWords
)

func (s *spool) add(packets []capture.Packet) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(packets) == 0 || s.err != nil {
		return
	}
	s.buffer = s.buffer[:0]
	for _, p := range packets {
		for _, word := range [headerWords]int64{
			int64(p.Frame.File), int64(p.Frame.Number), p.Time.Unix(), int64(p.Time.Nanosecond()),
			int64(p.Link), int64(p.WireLength), int64(len(p.Data)),
		} {
			s.buffer = binary.AppendVarint(s.buffer, word)
		}
		s.buffer = append(s.buffer, p.Data...)
	}
	if err := s.write(len(packets)); err != nil {
		s.err = fmt.Errorf("the packets could not be kept: %w; set TMPDIR to a place with room, or run with -w FILE", err)
	}
}

func (s *spool) write(packets int) error {
	if len(s.parts) == 0 || s.parts[len(s.parts)-1].size >= s.partSize {
		file, err := os.CreateTemp("", "pcepdump-packets-")
		if err != nil {
			return err
		}
		// Where an open file can be unlinked, not even a crash leaves it behind.
		_ = os.Remove(file.Name())
		s.parts = append(s.parts, &part{file: file})
	}
	for len(s.parts) > spoolParts && s.readers == 0 {
		s.gone += s.parts[0].packets
		s.parts[0].discard()
		s.parts = s.parts[1:]
	}
	last := s.parts[len(s.parts)-1]
	n, err := last.file.Write(s.buffer)
	last.size, last.packets = last.size+int64(n), last.packets+packets
	return err
}

// each visits the packets kept so far, while more may be added, and returns how
// many earlier ones have gone.
func (s *spool) each(visit func(*capture.Packet) error) (gone int, err error) {
	s.mu.Lock()
	var sections []io.Reader
	for _, p := range s.parts {
		sections = append(sections, io.NewSectionReader(p.file, 0, p.size))
	}
	gone, err = s.gone, s.err
	s.readers++
	s.mu.Unlock()
	defer func() {
		s.mu.Lock()
		s.readers--
		s.mu.Unlock()
	}()

	in := bufio.NewReaderSize(io.MultiReader(sections...), 64<<10)
	var packet capture.Packet
	for err == nil {
		if err = readPacket(in, &packet); errors.Is(err, io.EOF) {
			return gone, nil
		} else if err == nil {
			err = visit(&packet)
		}
	}
	return gone, err
}

func readPacket(in *bufio.Reader, p *capture.Packet) (err error) {
	var words [headerWords]int64
	for i := range words {
		if words[i], err = binary.ReadVarint(in); err != nil {
			return err
		}
	}
	*p = capture.Packet{
		Frame:      reassembly.Frame{File: int(words[wordFile]), Number: int(words[wordFrame])},
		Time:       time.Unix(words[wordSeconds], words[wordNanoseconds]).UTC(),
		Link:       capture.LinkType(words[wordLink]),
		WireLength: int(words[wordWireLength]),
		Data:       slices.Grow(p.Data[:0], int(words[wordLength]))[:words[wordLength]],
	}
	_, err = io.ReadFull(in, p.Data)
	return err
}

func (s *spool) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.parts {
		p.discard()
	}
	s.parts, s.err = nil, os.ErrClosed
}

func (p *part) discard() {
	p.file.Close()
	_ = os.Remove(p.file.Name())
}
