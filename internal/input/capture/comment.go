package capture

import (
	"io"
	"math"
	"os"
)

// Comment returns the first comment on a plain pcapng file as a whole, or "" for any other path.
func Comment(path string) string {
	const sectionOptions, optionComment = 16, 1
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	var magic [4]byte
	if _, err := file.ReadAt(magic[:], 0); err != nil || !isPcapng(magic[:]) {
		return ""
	}
	// Reading by offset leaves /dev/stdin as it was for whoever opens it next.
	p := &pcapng{in: &window{finite: true, source: io.NewSectionReader(file, 0, math.MaxInt64)}}
	if _, body, err := p.readBlock(); err == nil && len(body) >= sectionOptions {
		for code, value := range p.options(body[sectionOptions:]) {
			if code == optionComment {
				return string(value)
			}
		}
	}
	return ""
}
