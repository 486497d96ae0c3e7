// Package bare finds PCEP messages in pasted bytes, behind packet headers or not.
package bare

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/hextext"
)

const headerSize = 4

// A Message is the bytes of one message.
type Message struct {
	Data []byte
	// Cut says that the input ends before the message does.
	Cut bool
}

// A splitter cuts streams of bytes into messages.
type splitter struct {
	messages []Message
	remarks  []string
	streams  []*stream
	packets  packetReader
	// skipped is the start of the first bytes that were not PCEP.
	skipped []byte
}

// A stream is one direction of a connection, or one run of a dump.
type stream struct {
	pending []byte // the start of a message
}

// Split returns the messages of blocks, and a sentence on each thing it had to skip.
func Split(blocks []hextext.Block) (messages []Message, remarks []string, err error) {
	s := &splitter{}
	runs := map[int]*stream{}
	var latest *stream
	for _, block := range blocks {
		switch {
		case runs[block.Run] != nil:
		case !isOneMessage(block.Data) && s.takePacket(block.Data):
			continue
		case latest != nil && len(latest.pending) > 0 && !isLikelyHeader(block.Data):
			runs[block.Run] = latest // the next segment's payload, dumped by itself
		default:
			runs[block.Run] = s.newStream()
		}
		latest = runs[block.Run]
		s.add(latest, block.Data)
	}
	for _, each := range s.streams {
		s.flush(each)
	}
	switch {
	case len(s.messages) > 0:
		return s.messages, s.remarks, nil
	case s.skipped != nil && len(s.skipped) < headerSize:
		return nil, nil, fmt.Errorf("the bytes % x are too few: a PCEP header alone has %d; give the whole message", s.skipped, headerSize)
	case s.skipped != nil:
		return nil, nil, fmt.Errorf("no PCEP message starts at the bytes % x; a message starts with 20, its type and its length, "+
			"so begin there, or at the packet's Ethernet or IP header", s.skipped)
	case len(s.packets.flows) > 0:
		return nil, nil, errors.New("the packets have no TCP payload; dump those that carry PCEP, in full")
	}
	return nil, nil, errors.New("there are no bytes to decode; give a message in hex, as in: pcepdump decode 20020004")
}

func (s *splitter) newStream() *stream {
	s.streams = append(s.streams, &stream{})
	return s.streams[len(s.streams)-1]
}

func (s *splitter) add(to *stream, data []byte) {
	data = append(to.pending, data...)
	for len(data) >= headerSize {
		if !isHeader(data) {
			s.skip(data)
			data = nil
			break
		}
		length := messageLength(data)
		if length > len(data) {
			break
		}
		s.messages = append(s.messages, Message{Data: data[:length:length]})
		data = data[length:]
	}
	to.pending = data
}

// flush ends a stream.
func (s *splitter) flush(of *stream) {
	switch data := of.pending; {
	case len(data) >= headerSize:
		s.messages = append(s.messages, Message{Data: data, Cut: true})
		s.remarks = append(s.remarks, fmt.Sprintf("Message %d is cut short: its header claims %d bytes, and %d are here. It is not judged.",
			len(s.messages), messageLength(data), len(data)))
	case len(data) > 0:
		s.skip(data)
	}
	of.pending = nil
}

func (s *splitter) skip(data []byte) {
	start := data[:min(len(data), headerSize)]
	if s.skipped == nil {
		s.skipped = start
	}
	s.remarks = append(s.remarks, fmt.Sprintf("Skipped the bytes from % x on (%d in all), which do not start with a PCEP header.", start, len(data)))
}

func messageLength(header []byte) int { return int(binary.BigEndian.Uint16(header[2:])) }

// isHeader takes a wrong version too, if all else fits, so that the fault is shown.
func isHeader(data []byte) bool {
	const version = 1
	length, known := messageLength(data), dissect.MessageType(data[1]).Assigned()
	if data[0]>>5 != version {
		return known && length >= headerSize && length <= len(data) && (length == len(data) || isLikelyHeader(data[length:]))
	}
	return length >= headerSize && (known || length <= len(data))
}

func isLikelyHeader(data []byte) bool {
	return len(data) >= 2 && data[0] == 0x20 && dissect.MessageType(data[1]).Assigned()
}

func isOneMessage(data []byte) bool {
	return len(data) >= headerSize && isLikelyHeader(data) && messageLength(data) == len(data)
}
