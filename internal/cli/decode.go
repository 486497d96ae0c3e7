package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/bare"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/hextext"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/reassembly"
)

func runDecode(_ context.Context, in *invocation) error {
	messages, remarks, err := in.readMessages()
	if err != nil {
		return err
	}
	out := &sink{path: in.output}
	in.listing.Bare, in.listing.Tree = true, true
	printer := in.newPrinter(out)
	for _, message := range messages {
		printAlone(printer, message, in.options)
	}
	if err = out.finish(printer.Close()); err == nil {
		for _, text := range remarks {
			remark(text)
		}
	}
	return err
}

// fileName matches one word with a folder or an extension, which hex never has.
var fileName = regexp.MustCompile(`^[^\s"']*(/|\.[a-zA-Z]|\\[^x])\S*$`)

func (in *invocation) readMessages() (messages []bare.Message, remarks []string, err error) {
	paths := expandGlobs(in.args)
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	_, missing := os.Stat(paths[0])
	if missing != nil && !isStandard(paths[0]) && !fileName.MatchString(paths[0]) && !in.has("read") {
		messages, remarks, err = splitMessages([]byte(strings.Join(in.args, " ")))
		if _, notHex := errors.AsType[*hextext.SyntaxError](err); notHex {
			return nil, nil, fmt.Errorf("the argument is neither a file nor hex: %w", err)
		}
		return messages, remarks, errors.Join(err, in.checkOutputs(nil))
	}

	if err := in.checkOutputs(paths); err != nil {
		return nil, nil, err
	}
	for _, path := range paths {
		data, err := readPasted(path)
		if isStandard(path) {
			path = standardInput
		}
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = fmt.Errorf("%w; give hex, a file that holds it, or - for standard input", failure.Err)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, err)
		}
		found, skipped, err := splitMessages(data)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, err)
		}
		messages = append(messages, found...)
		for _, text := range skipped {
			remarks = append(remarks, path+": "+text)
		}
	}
	return messages, remarks, nil
}

func readPasted(path string) (data []byte, err error) {
	file := os.Stdin
	switch {
	case !isStandard(path):
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
	case isTerminal(file):
		remark("paste the hex, then press Ctrl-D (Ctrl-Z and Enter on Windows)")
	}
	data, err = io.ReadAll(io.LimitReader(file, hextext.MaxSize+1))
	switch {
	case err == nil && isCapture(data):
		return nil, fmt.Errorf("this is a capture, not bare messages; run: pcepdump dump -v %s", path)
	case len(data) > hextext.MaxSize:
		return nil, fmt.Errorf("decode reads up to %d MiB; split the input", hextext.MaxSize>>20)
	}
	return data, err
}

func isCapture(data []byte) bool {
	file := capture.NewStream("", bytes.NewReader(data))
	defer file.Close()
	err := file.Next(&capture.Record{})
	_, damaged := errors.AsType[*capture.DamageError](err)
	return err == nil || damaged || errors.Is(err, io.EOF)
}

func splitMessages(input []byte) ([]bare.Message, []string, error) {
	blocks, err := hextext.Parse(input)
	if err != nil {
		return nil, nil, fmt.Errorf("%w\ndecode takes plain hex, a dump from xxd, hexdump, od, tcpdump or Wireshark, or binary", err)
	}
	return bare.Split(blocks)
}

// printAlone judges a message as the only one seen of a session, so that no rule
// that needs history applies.
func printAlone(printer *dump.Printer, message bare.Message, options analyze.Options) {
	conn := &reassembly.Connection{ID: 1}
	event := reassembly.Event{Kind: reassembly.Message, Conn: conn, Data: message.Data, Offset: int64(len(message.Data))}
	judged := analyze.Judged{Event: &event, Message: dissect.Decode(message.Data)}
	if !message.Cut {
		options.OnMessage = func(j *analyze.Judged) { judged.Findings, judged.LSPs = slices.Clone(j.Findings), slices.Clone(j.LSPs) }
		options.OnFinding = func(f *analyze.Finding) { judged.Findings = append(judged.Findings, f) }
		analyzer := analyze.New(options)
		for side := range reassembly.Side(2) {
			analyzer.Handle(&reassembly.Event{Kind: reassembly.Gap, Cause: reassembly.LateStart, From: side, Conn: conn})
		}
		analyzer.Handle(&event)
		analyzer.Handle(&reassembly.Event{Kind: reassembly.Ended, Cause: reassembly.EndOfInput, Conn: conn})
	}
	printer.Message(&judged)
}
