// Package export saves the report and the packets of the capture on screen.
package export

import (
	"context"
	"fmt"
	"io/fs"
	"os"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
)

// Packets can give the packets of the PCEP connections again. Files are read
// again, so they cost nothing until then. A stream is kept on disk.
type Packets struct {
	input   pipeline.Input
	savedTo string
	files   []fs.FileInfo // as they were at the start
	spool   *spool        // nil if the input is files
}

// NewPackets keeps at most about limit bytes of a stream.
func NewPackets(input pipeline.Input, limit int64) *Packets {
	p := &Packets{input: input, savedTo: input.Save.Path}
	p.input.Save, p.input.Started, p.input.KeepPackets = pipeline.Save{}, nil, true
	for _, file := range input.Files {
		if info, err := os.Stat(file.Name); file.Reader == nil && err == nil && info.Mode().IsRegular() {
			p.files = append(p.files, info)
		}
	}
	if len(p.files) == 0 || len(p.files) < len(input.Files) {
		p.spool = &spool{partSize: limit / spoolParts}
	}
	return p
}

// Streamed reports that the input can be read only once, so Add needs its packets.
func (p *Packets) Streamed() bool { return p.spool != nil }

// Add keeps the packets of a batch.
func (p *Packets) Add(packets []capture.Packet) {
	if p.Streamed() {
		p.spool.add(packets)
	}
}

// Close deletes what was kept.
func (p *Packets) Close() {
	if p.Streamed() {
		p.spool.close()
	}
}

// each visits the packets, and returns how many earlier ones have gone.
func (p *Packets) each(ctx context.Context, visit func(*capture.Packet) error) (gone int, err error) {
	if p.Streamed() {
		return p.spool.each(visit)
	}
	for i, file := range p.input.Files {
		// A file that is still being written only grows.
		was := p.files[i]
		now, err := os.Stat(file.Name)
		if err != nil || !os.SameFile(now, was) || now.Size() <= was.Size() && !now.ModTime().Equal(was.ModTime()) {
			return 0, fmt.Errorf("%s has changed since it was read; open it again", file.Name)
		}
	}
	_, err = pipeline.Run(ctx, p.input, func(batch *pipeline.Batch) error {
		for i := range batch.Packets {
			if err := visit(&batch.Packets[i]); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	return 0, ctx.Err()
}
