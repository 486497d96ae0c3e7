package report

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// Limits on one decoded message, which may be 64 KiB long.
const (
	maxShownObjects = 12
	maxShownFields  = 80 // of one object
	maxShownValue   = 160
	maxHexRows      = 16
	hexRowBytes     = 16
)

// A decodedMessage is a message as the page shows it.
type decodedMessage struct {
	Title   string
	Objects []decodedObject
	// Omitted says what is too much to show.
	Omitted string
	Hex     []run
}

type decodedObject struct {
	Name, Note string
	Open       bool
	Marked     bool
	Fields     []run
}

// A run is preformatted text, marked if the finding points at it.
type run struct {
	Text   string
	Marked bool
}

func appendRun(runs []run, text string, marked bool) []run {
	if last := len(runs) - 1; last >= 0 && runs[last].Marked == marked {
		runs[last].Text += text
		return runs
	}
	return append(runs, run{text, marked})
}

// decodeMessage shows the part of a message that is nearest to the span.
func decodeMessage(decoder *dissect.Decoder, title string, data []byte, span dissect.Span, known *names.Names) decodedMessage {
	message, fields := decoder.DecodeFields(data)
	decoded := decodedMessage{
		Title: fmt.Sprintf("%s: %s, %s", title, message.Type, readable.Count(len(data), "byte")),
		Hex:   hexRuns(data, span),
	}
	objects := splitObjects(fields)
	focus := slices.IndexFunc(objects, func(object []dissect.Field) bool { return object[0].End() > span.Offset })
	start, end := window(len(objects), focus, maxShownObjects)
	for _, object := range objects[start:end] {
		decoded.Objects = append(decoded.Objects, decodeObject(object, span, known))
	}
	if end-start < len(objects) {
		decoded.Omitted = fmt.Sprintf("Parts %d to %d of %d are shown.", start+1, end, len(objects))
	}
	return decoded
}

// splitObjects cuts a field tree into its top-level nodes, each with its descendants.
func splitObjects(fields []dissect.Field) (objects [][]dissect.Field) {
	for start, i := 0, 1; i <= len(fields); i++ {
		if i == len(fields) || fields[i].Depth == fields[0].Depth {
			objects, start = append(objects, fields[start:i]), i
		}
	}
	return objects
}

func decodeObject(tree []dissect.Field, span dissect.Span, known *names.Names) decodedObject {
	top, fields := &tree[0], tree[1:]
	object := decodedObject{Name: top.Name, Note: fieldValue(top), Marked: overlaps(top.Span, span)}
	object.Open = object.Marked || span.Length == 0 && top.Kind == dissect.ObjectField
	// To mark every line of an object would only make it harder to read.
	if within(top.Span, span) {
		span = dissect.Span{}
	}
	focus := slices.IndexFunc(fields, func(f dissect.Field) bool { return within(f.Span, span) })
	start, end := window(len(fields), focus, maxShownFields)
	if start > 0 {
		object.Fields = appendRun(object.Fields, "…\n", false)
	}
	for i := start; i < end; i++ {
		field := &fields[i]
		line := strings.Repeat("  ", field.Depth-top.Depth-1) + field.Name
		if value := fieldValue(field); value != "" {
			line += ": " + value
			// The bytes are shown too, so the address stays.
			if address, err := netip.ParseAddr(value); err == nil && known.Of(address) != "" {
				line += " (" + known.Of(address) + ")"
			}
		}
		isLeaf := field.Kind > dissect.GroupField
		object.Fields = appendRun(object.Fields, line+"\n", within(field.Span, span) || isLeaf && overlaps(field.Span, span))
	}
	if end < len(fields) {
		object.Fields = appendRun(object.Fields, "…\n", false)
	}
	return object
}

func fieldValue(f *dissect.Field) string {
	value := readable.Shorten(readable.Escape(string(f.AppendValue(nil))), maxShownValue)
	if f.Dialect != "" && !strings.Contains(value, f.Dialect) {
		value += " (" + f.Dialect + ")"
	}
	if f.Problem != "" && !strings.Contains(value, f.Problem) {
		value += " (malformed: " + readable.Escape(f.Problem) + ")"
	}
	return strings.TrimSpace(value)
}

func hexRuns(data []byte, span dissect.Span) (runs []run) {
	rows := (len(data) + hexRowBytes - 1) / hexRowBytes
	start, end := window(rows, span.Offset/hexRowBytes, maxHexRows)
	shown := min(end*hexRowBytes, len(data))
	for offset := start * hexRowBytes; offset < shown; {
		if offset%hexRowBytes == 0 {
			runs = appendRun(runs, fmt.Sprintf("%04x ", offset), false)
		}
		// The next piece ends with the row, or where the span starts or ends.
		next := min(offset-offset%hexRowBytes+hexRowBytes, shown)
		for _, edge := range []int{span.Offset, span.End()} {
			if offset < edge && edge < next {
				next = edge
			}
		}
		runs = appendRun(runs, " ", false)
		runs = appendRun(runs, fmt.Sprintf("% x", data[offset:next]), span.Offset <= offset && offset < span.End())
		if offset = next; offset%hexRowBytes == 0 {
			runs = appendRun(runs, "\n", false)
		}
	}
	if end < rows {
		runs = appendRun(runs, "…", false)
	}
	return runs
}

// window chooses at most size of count items, with the focus near the start.
func window(count, focus, size int) (start, end int) {
	start = max(0, min(focus-size/4, count-size))
	return start, min(start+size, count)
}

func overlaps(a, b dissect.Span) bool { return max(a.Offset, b.Offset) < min(a.End(), b.End()) }

func within(inner, outer dissect.Span) bool {
	return outer.Length > 0 && outer.Offset <= inner.Offset && inner.End() <= outer.End()
}
