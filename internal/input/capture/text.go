package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/printout"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A textFile is the container of a packet dump or a log.
type textFile struct{ *printout.Reader }

// A textError says what a text holds in place of packets or messages.
type textError string

func (e textError) Error() string { return string(e) }

// newText reads up to the first packet or message.
func newText(in *window) (*textFile, error) {
	const headBytes = 1024
	head := bytes.Clone(in.buffered()[:min(len(in.buffered()), headBytes)])
	t := &textFile{printout.NewReader(head, in)}
	err := t.Wait()
	if errors.Is(err, io.EOF) {
		what, remedy := recognize(head)
		return nil, textError(fmt.Sprintf("is not a pcap, pcapng or snoop capture, and has no hex%s; %s", what, remedy))
	}
	if err != nil {
		return nil, err
	}
	if item := t.Refusal(); item != nil {
		return nil, textError(fmt.Sprintf("has no PCEP message or packet that can be read: %s; correct the line, or copy the text again", item.Problem()))
	}
	return t, nil
}

func (t *textFile) next(r *Record) error {
	item, err := t.Next()
	if err != nil {
		return err
	}
	if item.Kind != printout.Packet {
		*r = Record{Kind: TextRecord, Text: item, Packet: Packet{Frame: reassembly.Frame{Number: item.Line, IsLine: true}, Time: item.Time}}
		return nil
	}
	*r = Record{Packet: Packet{
		Frame: reassembly.Frame{Number: item.Number}, Time: item.Time, Link: LinkType(item.Link), Data: item.Data, WireLength: item.WireLength,
	}}
	return nil
}

func (t *textFile) ready() bool { return t.Ready() }

func (*textFile) followingTime() (time.Time, bool) { return time.Time{}, false }

// Text returns the form of a file that is text, once its header has been read.
func (f *File) Text() (form printout.Form, isText bool) {
	if t, ok := f.container.(*textFile); ok {
		return t.Form(), true
	}
	return form, false
}

// Read hands on the window's bytes, for a container that has no records to parse in place.
func (w *window) Read(p []byte) (int, error) {
	if _, err := w.peek(1); err != nil {
		return 0, err
	}
	n := copy(p, w.buffered())
	w.skip(n)
	return n, nil
}
