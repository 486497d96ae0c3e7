package pceps

import "encoding/binary"

// The content types of a record (RFC 8446 §5.1).
const (
	typeChangeCipherSpec = 20
	typeAlert            = 21
	typeHandshake        = 22
	typeApplicationData  = 23
	typeHeartbeat        = 24
)

const (
	// HeaderSize is the size of a record's header.
	HeaderSize = 5
	// maxRecordBody is TLS 1.2's limit, the larger (RFC 5246 §6.2.3).
	maxRecordBody = 1<<14 + 2048
	tagSize       = 16
	// minSealedRecord is the least that an encrypted record takes on the wire.
	minSealedRecord = HeaderSize + tagSize
)

// BeginsRecord reports whether b, however short, can be the start of a record.
func BeginsRecord(b []byte) bool {
	switch {
	case len(b) > 0 && (b[0] < typeChangeCipherSpec || b[0] > typeHeartbeat),
		len(b) > 1 && b[1] != 3,
		len(b) > 2 && b[2] > 4:
		return false
	}
	return len(b) < HeaderSize || RecordSize(b) <= HeaderSize+maxRecordBody
}

// RecordSize returns the size, header included, of the record whose header begins b.
func RecordSize(b []byte) int { return HeaderSize + int(binary.BigEndian.Uint16(b[3:])) }

// A recordReader cuts one direction's bytes into records.
type recordReader struct {
	partial []byte
	// adrift says that the next byte is not known to begin a record.
	adrift bool
}

// next consumes data up to the end of a record and returns it, or nil if data
// ran out. The record is valid until the next call. It also counts the bytes
// that it skipped because they begin no record.
func (r *recordReader) next(data []byte) (record, rest []byte, skipped int) {
	for len(r.partial) < HeaderSize {
		if len(data) == 0 {
			return nil, nil, skipped
		}
		r.partial, data = append(r.partial, data[0]), data[1:]
		for len(r.partial) > 0 && !r.plausible() {
			r.partial = r.partial[:copy(r.partial, r.partial[1:])]
			r.adrift = true
			skipped++
		}
	}
	n := min(RecordSize(r.partial)-len(r.partial), len(data))
	r.partial = append(r.partial, data[:n]...)
	if len(r.partial) < RecordSize(r.partial) {
		return nil, nil, skipped
	}
	record, r.partial, r.adrift = r.partial, r.partial[:0], false
	return record, data[n:], skipped
}

// plausible asks more of a header that was found in ciphertext by searching.
func (r *recordReader) plausible() bool {
	const applicationData = "\x17\x03\x03"
	n := min(len(r.partial), len(applicationData))
	return BeginsRecord(r.partial) && (!r.adrift || string(r.partial[:n]) == applicationData[:n])
}

// lose forgets the record in progress.
func (r *recordReader) lose() { r.partial, r.adrift = r.partial[:0], true }
