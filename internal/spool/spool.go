// Package spool keeps what must be read again, in bounded memory.
package spool

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"slices"
)

// inMemory is how much a Spool holds before it needs a file.
const inMemory = 1 << 20

// A Spool is a run of bytes, or a list of records, that grows in a temporary
// file. The zero value is empty. The first failure is kept for the reader.
type Spool struct {
	file   *os.File
	stored int64  // bytes in the file
	recent []byte // those after them
	err    error
}

// Write appends bytes.
func (s *Spool) Write(data []byte) (int, error) {
	if s.err == nil {
		s.recent = append(s.recent, data...)
		if len(s.recent) >= inMemory {
			s.err = explain(s.spill())
		}
	}
	return len(data), s.err
}

// Add appends one record, made of the parts.
func (s *Spool) Add(parts ...[]byte) {
	if s.err != nil {
		return
	}
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	s.recent = binary.AppendUvarint(s.recent, uint64(size))
	for _, part := range parts {
		_, _ = s.Write(part) // Each returns the error.
	}
}

func (s *Spool) spill() (err error) {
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

// Reader returns the bytes from the start. It is valid until more are added.
func (s *Spool) Reader() io.Reader {
	return io.MultiReader(io.NewSectionReader(s.file, 0, s.stored), bytes.NewReader(s.recent))
}

// Each visits the records in order. A record is valid until the visit returns.
func (s *Spool) Each(visit func(record []byte)) error {
	if s.err != nil {
		return s.err
	}
	in := bufio.NewReaderSize(s.Reader(), int(min(64<<10, s.stored+int64(len(s.recent)))))
	var record []byte
	for {
		size, err := binary.ReadUvarint(in)
		if err == io.EOF { //nolint:errorlint // ReadUvarint returns it bare, and only between records.
			return nil
		} else if err != nil {
			return explain(err)
		}
		record = slices.Grow(record[:0], int(size))[:size]
		if _, err := io.ReadFull(in, record); err != nil {
			return explain(err)
		}
		visit(record)
	}
}

// Close frees the temporary file.
func (s *Spool) Close() error {
	file := s.file
	*s = Spool{err: os.ErrClosed}
	if file == nil {
		return nil
	}
	err := file.Close()
	os.Remove(file.Name()) // on Windows it is still there
	return err
}

func explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot keep the capture in a temporary file: %w; set TMPDIR to a directory with room", err)
}
