package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/bare"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/hextext"
	"github.com/pcepdump/pcepdump/internal/input/printout"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/reassembly"
)

// decodeMemory keeps the garbage of seldom collection within bounds.
const decodeMemory = 150 << 20

func runDecode(_ context.Context, in *invocation) error {
	pastes, err := in.pastes()
	if err != nil {
		return err
	}
	collectSeldom()
	limit := debug.SetMemoryLimit(-1) // only asks
	debug.SetMemoryLimit(min(limit, decodeMemory))
	defer debug.SetMemoryLimit(limit)
	out := &sink{path: in.output}
	in.listing.Bare, in.listing.Tree = true, true
	judge := newLoneJudge(in.newPrinter(out), in.options)
	var remarks []string
	for _, p := range pastes {
		var skipped []string
		if skipped, err = p.read(judge.print); err != nil {
			break
		}
		remarks = append(remarks, skipped...)
	}
	if err = out.finish(cmp.Or(err, judge.printer.Close())); err == nil {
		for _, text := range remarks {
			remark(text)
		}
	}
	return err
}

// A paste is the file at a path, or else the hex in the arguments.
type paste struct{ path, hex string }

// fileName matches one word with a folder or an extension, which hex never has.
var fileName = regexp.MustCompile(`^[^\s"']*(/|\.[a-zA-Z]|\\[^x])\S*$`)

func (in *invocation) pastes() ([]paste, error) {
	paths := expandGlobs(in.args)
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	_, missing := os.Stat(paths[0])
	if missing != nil && !isStandard(paths[0]) && !fileName.MatchString(paths[0]) && !in.has("read") {
		return []paste{{hex: strings.Join(in.args, " ")}}, in.checkOutputs(nil)
	}
	var pastes []paste
	for _, path := range paths {
		pastes = append(pastes, paste{path: path})
	}
	return pastes, in.checkOutputs(paths)
}

func (p paste) read(handle func(bare.Message)) (remarks []string, err error) {
	if p.path == "" {
		remarks, err = readMessages(strings.NewReader(p.hex), handle)
		if _, notHex := errors.AsType[*hextext.SyntaxError](err); notHex || errors.Is(err, bare.ErrNoHex) {
			err = fmt.Errorf("the argument is neither a file nor hex: %w", err)
		}
		return remarks, err
	}
	name := p.path
	if isStandard(name) {
		name = standardInput
	}
	remarks, err = p.readFile(handle)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("%w; give hex, a file that holds it, or - for standard input", failure.Err)
	} else if errors.Is(err, errCapture) {
		err = fmt.Errorf("%w; run: pcepdump dump -v %s", err, p.path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for i := range remarks {
		remarks[i] = name + ": " + remarks[i]
	}
	return remarks, nil
}

func (p paste) readFile(handle func(bare.Message)) (remarks []string, err error) {
	file := os.Stdin
	switch {
	case !isStandard(p.path):
		if file, err = os.Open(p.path); err != nil {
			return nil, err
		}
		defer file.Close()
	case isTerminal(file):
		remark("paste the hex, then press Ctrl-D (Ctrl-Z and Enter on Windows)")
	}
	return readMessages(file, handle)
}

var errCapture = errors.New("this is a capture, not bare messages")

func readMessages(r io.Reader, handle func(bare.Message)) (remarks []string, err error) {
	// A compressed capture shows its header only after a whole block.
	const headSize = 256 << 10
	head, err := io.ReadAll(io.LimitReader(r, headSize))
	if err != nil {
		return nil, err
	}
	if len(head) == headSize {
		r = io.MultiReader(bytes.NewReader(head), r)
	} else {
		r = bytes.NewReader(head) // a terminal would wait for a second Ctrl-D
	}
	switch {
	case hextext.IsText(head):
		return bare.Read(printout.NewReader(head, r), handle)
	case isCapture(head):
		return nil, errCapture
	}
	return bare.Read(printout.NewBinaryReader(r), handle)
}

func isCapture(data []byte) bool {
	file := capture.NewStream("", bytes.NewReader(data))
	defer file.Close()
	err := file.Next(&capture.Record{})
	_, damaged := errors.AsType[*capture.DamageError](err)
	return err == nil || damaged || errors.Is(err, io.EOF)
}

// A loneJudge judges each message as the only one seen of a session, so that no
// rule that needs history applies.
type loneJudge struct {
	printer  *dump.Printer
	analyzer *analyze.Analyzer
	decoder  dissect.Decoder // for a message that the analyzer is not given
	judged   *analyze.Judged // the message in hand
	kept     map[string]*analyze.Judged
	sessions int
}

func newLoneJudge(printer *dump.Printer, options analyze.Options) *loneJudge {
	j := &loneJudge{printer: printer, kept: map[string]*analyze.Judged{}}
	options.Streaming, options.RecordFields = true, true
	options.OnMessage = func(m *analyze.Judged) {
		j.judged.Message, j.judged.Fields = m.Message, m.Fields
		j.judged.Findings, j.judged.LSPs = append(j.judged.Findings, m.Findings...), slices.Clone(m.LSPs)
	}
	options.OnFinding = func(f *analyze.Finding) { j.judged.Findings = append(j.judged.Findings, f) }
	j.analyzer = analyze.New(options)
	return j
}

// Short messages are too many for a session each, and much alike, so their judgements are kept.
const maxShort, maxKept = 64, 4096

func (j *loneJudge) print(message bare.Message) {
	data := message.Data
	judged := j.kept[string(data)]
	switch {
	case message.Cut:
		judged = &analyze.Judged{Event: &reassembly.Event{Kind: reassembly.Message, Data: data}}
		fallthrough
	case judged != nil:
		judged.Message, judged.Fields = j.decoder.DecodeFields(data)
	case len(data) > maxShort:
		judged = j.judge(data)
	default:
		if data = bytes.Clone(data); len(j.kept) == maxKept {
			clear(j.kept)
		}
		judged = j.judge(data)
		j.kept[string(data)] = judged
	}
	j.printer.Message(judged)
}

// judge returns a Judged whose Message and Fields are valid until the next call.
func (j *loneJudge) judge(data []byte) *analyze.Judged {
	j.sessions++
	conn := &reassembly.Connection{ID: j.sessions, Capture: j.sessions, Transcript: reassembly.Log}
	j.judged = &analyze.Judged{Event: &reassembly.Event{Kind: reassembly.Message, Conn: conn, Data: data, Offset: int64(len(data))}}
	for side := range reassembly.Side(2) {
		j.analyzer.Handle(&reassembly.Event{Kind: reassembly.Gap, Cause: reassembly.LateStart, From: side, Conn: conn})
	}
	j.analyzer.Handle(j.judged.Event)
	j.analyzer.Handle(&reassembly.Event{Kind: reassembly.Ended, Cause: reassembly.EndOfInput, Conn: conn})
	return j.judged
}
