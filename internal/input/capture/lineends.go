package capture

import (
	"bytes"
	"errors"
)

var errConvertedToLF = errors.New("its line ends were converted to LF")

// lineEnds watches for the mark that a transfer as text leaves on binary data:
// no LF without a CR before it.
type lineEnds struct {
	sawCRLF, sawLF bool
	last           byte
}

func (l *lineEnds) areCRLF() bool { return l.sawCRLF && !l.sawLF }

// observe takes the next bytes. Its work ends at the first bare LF.
func (l *lineEnds) observe(b []byte) {
	for len(b) > 0 && !l.sawLF {
		at := bytes.IndexByte(b, '\n')
		if at < 0 {
			l.last = b[len(b)-1]
			return
		}
		if at > 0 {
			l.last = b[at-1]
		}
		l.sawCRLF, l.sawLF = l.sawCRLF || l.last == '\r', l.last != '\r'
		l.last, b = '\n', b[at+1:]
	}
}
