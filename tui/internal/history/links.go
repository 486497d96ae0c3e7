package history

import (
	"encoding/binary"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// appendLinks stores what only the analyzer knew of a message: the LSPs that it
// is about and the messages that it answers.
func appendLinks(dst []byte, message *analyze.Judged) []byte {
	dst = appendNumbers(dst, int64(len(message.LSPs)))
	for _, lsp := range message.LSPs {
		dst = appendSteering(appendText(appendNumbers(dst, int64(lsp.PLSPID)), lsp.Name), lsp.Steering)
	}
	dst = appendNumbers(dst, int64(len(message.Answers)))
	for _, answer := range message.Answers {
		to := &answer.To
		dst = appendNumbers(dst, int64(message.ID-to.Message), int64(to.Frame.File), int64(to.Frame.Number),
			int64(to.Span.Offset), int64(to.Span.Length), int64(answer.Type), int64(answer.Delay))
	}
	return dst
}

// A cursor is the unread part of a page's data.
type cursor []byte

func (c *cursor) number() int64 {
	value, size := uint64((*c)[0]), 1
	if value >= 0x80 { // most take one byte
		value, size = binary.Uvarint(*c)
	}
	*c = (*c)[size:]
	return int64(value)
}

// bytes reads a length, and that many bytes.
func (c *cursor) bytes() []byte {
	size := c.number()
	data := (*c)[:size]
	*c = (*c)[size:]
	return data
}

// readLinks fills in the LSPs and the Answers of a message that has its ID and Event.
func (c *cursor) readLinks(message *analyze.Judged) {
	message.LSPs, message.Answers = message.LSPs[:0], message.Answers[:0]
	for range c.number() {
		message.LSPs = append(message.LSPs, analyze.LSPRef{PLSPID: dissect.PLSPID(c.number()), Name: string(c.bytes()), Steering: c.steering()})
	}
	for range c.number() {
		var answer analyze.Answer
		answer.To.Message = message.ID - analyze.MessageID(c.number())
		answer.To.Frame.File, answer.To.Frame.Number = int(c.number()), int(c.number())
		answer.To.Frame.IsLine = message.Event.Frame.IsLine
		answer.To.Span.Offset, answer.To.Span.Length = int(c.number()), int(c.number())
		answer.Type, answer.Delay = dissect.MessageType(c.number()), time.Duration(c.number())
		answer.To.Time = message.Event.Time.Add(-answer.Delay)
		message.Answers = append(message.Answers, answer)
	}
}
