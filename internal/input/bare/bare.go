// Package bare finds the PCEP messages in what people paste, behind packet headers
// or not, for showing each by itself.
package bare

import (
	"errors"
	"fmt"
	"io"

	"github.com/pcepdump/pcepdump/internal/input/hextext"
	"github.com/pcepdump/pcepdump/internal/input/printout"
)

const headerSize = hextext.HeaderSize

// maxRemarks is how many things that were skipped are each told of.
const maxRemarks = 20

// A Message is the bytes of one message.
type Message struct {
	Data []byte
	// Cut says that the input ends before the message does.
	Cut bool
}

type reader struct {
	handle            func(Message)
	messages, skipped int
	remarks           []string
	packets           packetReader
	line              int
	// foreign is the first bytes that were not PCEP.
	foreign *printout.Item
}

// Read calls handle with each message of in, which is valid until it returns. It
// returns a sentence on each thing that it had to skip, and stops at hex that is damaged.
func Read(in *printout.Reader, handle func(Message)) (remarks []string, err error) {
	r := &reader{handle: handle}
	for {
		item, err := in.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return r.remarks, err
		}
		switch r.line = item.Line; item.Kind {
		case printout.Damage:
			return r.remarks, item.Fault
		case printout.Packet:
			r.takePacket(item)
		case printout.Message:
			r.add(Message{Data: item.Data})
		case printout.Cut:
			r.add(Message{Data: item.Data, Cut: true})
		case printout.Foreign:
			r.skip(item.Data)
		}
	}
	r.flushFlows()
	if r.messages == 0 {
		return nil, r.whyNone()
	}
	if r.skipped > maxRemarks {
		r.remarks = append(r.remarks, fmt.Sprintf("Bytes were skipped or missing in %d more places.", r.skipped-maxRemarks))
	}
	return r.remarks, nil
}

func (r *reader) add(m Message) {
	if r.messages++; m.Cut {
		r.remark("Message %d is cut short at line %d: its header claims %d bytes, and %d are here. It is not judged.",
			r.messages, r.line, hextext.MessageLength(m.Data), len(m.Data))
	}
	r.handle(m)
}

func (r *reader) skip(data []byte) {
	start := data[:min(len(data), headerSize)]
	if r.foreign == nil {
		r.foreign = &printout.Item{Line: r.line, Data: append([]byte{}, start...)}
	}
	r.remark("The bytes from % x on, at line %d, start no PCEP message and were skipped.", start, r.line)
}

func (r *reader) remark(format string, args ...any) {
	if r.skipped++; r.skipped <= maxRemarks {
		r.remarks = append(r.remarks, fmt.Sprintf(format, args...))
	}
}

func (r *reader) whyNone() error {
	switch {
	case r.foreign != nil && len(r.foreign.Data) < headerSize:
		return fmt.Errorf("line %d: the bytes % x are too few: a PCEP header alone has %d; give the whole message", r.foreign.Line, r.foreign.Data, headerSize)
	case r.foreign != nil:
		return fmt.Errorf("line %d: no PCEP message starts at the bytes % x; a message starts with 20, its type and its length, "+
			"so begin there, or at the packet's Ethernet or IP header", r.foreign.Line, r.foreign.Data)
	case r.packets.decoder != nil:
		return errors.New("the packets have no TCP payload; dump those that carry PCEP, in full")
	}
	return ErrNoHex
}

// ErrNoHex says that the input is empty, or only prose.
var ErrNoHex = errors.New("there are no bytes to decode; give a message in hex, as in: pcepdump decode 20020004")
