package readable

import "io"

// DecodeStream turns r into UTF-8 if head, its first bytes, shows UTF-16 or UTF-32.
// Line ends and byte-order marks are left to the caller.
func DecodeStream(head []byte, r io.Reader) io.Reader {
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(r)
	}
	return r
}
