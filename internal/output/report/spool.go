package report

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"
)

// spoolMemory is how much a spool holds before it needs a file.
const spoolMemory = 1 << 20

// A spool is a list of records that grows in a temporary file. The zero value
// is empty. The first failure is kept for the reader.
type spool struct {
	file   *os.File
	stored int64  // bytes in the file
	recent []byte // the records after those
	err    error
}

// add appends one record, made of the parts.
func (s *spool) add(parts ...[]byte) {
	if s.err != nil {
		return
	}
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	s.recent = binary.AppendUvarint(s.recent, uint64(size))
	for _, part := range parts {
		s.recent = append(s.recent, part...)
	}
	if len(s.recent) >= spoolMemory {
		s.err = s.spill()
	}
}

func (s *spool) spill() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "pcepdump-*"); err != nil {
			return err
		}
		// Where an open file can lose its name, not even a crash leaves it behind.
		os.Remove(s.file.Name())
	}
	n, err := s.file.Write(s.recent)
	s.stored, s.recent = s.stored+int64(n), s.recent[:0]
	return err
}

// each visits the records in order. A record is valid until the visit returns.
func (s *spool) each(visit func(record []byte)) error {
	err := s.err
	if err == nil {
		err = s.read(visit)
	}
	if err != nil {
		return fmt.Errorf("cannot keep the capture in a temporary file: %w; set TMPDIR to a directory with room", err)
	}
	return nil
}

func (s *spool) read(visit func(record []byte)) error {
	in := bufio.NewReaderSize(io.MultiReader(io.NewSectionReader(s.file, 0, s.stored), bytes.NewReader(s.recent)), 64<<10)
	var record []byte
	for {
		size, err := binary.ReadUvarint(in)
		if err == io.EOF { //nolint:errorlint // ReadUvarint returns it bare, and only between records.
			return nil
		} else if err != nil {
			return err
		}
		record = append(record[:0], make([]byte, size)...)
		if _, err := io.ReadFull(in, record); err != nil {
			return err
		}
		visit(record)
	}
}

func (s *spool) close() error {
	file := s.file
	*s = spool{err: os.ErrClosed}
	if file == nil {
		return nil
	}
	err := file.Close()
	os.Remove(file.Name()) // on Windows it is still there
	return err
}
