package spool

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"
)

func fill(s *Spool) (records int) {
	const size = 1000
	for records = 0; records < 5*inMemory/size; records++ {
		s.Add(AppendNumbers(nil, records), AppendBytes(nil, make([]byte, size)))
	}
	return records
}

func TestRecordsOutgrowMemory(t *testing.T) {
	var s Spool
	defer s.Close()
	records, next := fill(&s), 0
	if cap(s.recent) > 2*inMemory {
		t.Errorf("%d bytes are in memory", cap(s.recent))
	}
	err := s.Each(func(record []byte) {
		if in := Fields(record); in.Number() == next && bytes.Equal(in.Bytes(), make([]byte, 1000)) {
			next++
		}
	})
	if err != nil || next != records {
		t.Errorf("read %d of %d records: %v", next, records, err)
	}
}

func TestAFailureReachesTheReader(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing) // Windows
	var s Spool
	fill(&s)
	if err := s.Each(func([]byte) {}); err == nil || !strings.Contains(err.Error(), "set TMPDIR") {
		t.Errorf("got %v", err)
	}
}
