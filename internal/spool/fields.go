package spool

import (
	"encoding/binary"
	"time"
)

// AppendNumbers adds numbers to a record.
func AppendNumbers(record []byte, numbers ...int) []byte {
	for _, n := range numbers {
		record = binary.AppendVarint(record, int64(n))
	}
	return record
}

// AppendTime adds a time to a record.
func AppendTime(record []byte, t time.Time) []byte {
	return AppendNumbers(binary.AppendVarint(record, t.Unix()), t.Nanosecond())
}

// AppendBytes adds bytes, with their length, to a record.
func AppendBytes[T ~string | ~[]byte](record []byte, data T) []byte {
	return append(AppendNumbers(record, len(data)), data...)
}

// Fields is the unread part of a record. Read it in the order of the appends.
type Fields []byte

func (f *Fields) varint() int64 {
	n, size := binary.Varint(*f)
	*f = (*f)[size:]
	return n
}

// Number reads one of AppendNumbers.
func (f *Fields) Number() int { return int(f.varint()) }

// Time reads one of AppendTime.
func (f *Fields) Time() time.Time { return time.Unix(f.varint(), f.varint()).UTC() }

// Bytes reads those of AppendBytes. They point into the record.
func (f *Fields) Bytes() []byte {
	size := f.Number()
	data := (*f)[:size:size]
	*f = (*f)[size:]
	return data
}
