// Package capturefile judges a capture file in one call. It reads every form
// that the pcepdump command reads.
package capturefile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
)

// Analyze reads the capture at path and judges its PCEP sessions.
//
// The error is nil only if the file was read to its end and held something to
// judge, so no findings and no error mean that no rule was seen broken. After
// damage, or once ctx has ended, the Result holds what was found up to there. It is
// empty if the damage may have spoilt that too.
//
// Whatever else limited the reading, such as a snap length or a last packet that
// is cut short, is in the Result's Remarks.
func Analyze(ctx context.Context, path string, options analyze.Options) (analyze.Result, error) {
	analyzer := analyze.New(options)
	stats, err := pipeline.Run(ctx, pipeline.Input{Files: []pipeline.File{{Name: path}}}, func(batch *pipeline.Batch) error {
		analyzer.HandleAll(batch.Events)
		return nil
	})
	var result analyze.Result
	if !stats.Corrupt {
		result = analyzer.Result()
	}
	result.Remarks = slices.Concat(stats.Remarks, result.Remarks)
	switch {
	case err != nil:
	case stats.Interrupted:
		err = fmt.Errorf("%s was not read to its end: %w", path, ctx.Err())
	case len(stats.Unread) > 0:
		err = errors.New(strings.Join(slices.Concat(stats.Remarks, stats.Unread), " "))
	case result.Judged == 0 && len(result.Findings) == 0:
		err = fmt.Errorf("%s holds no PCEP that can be judged, in %s; to see why, run: pcepdump check %[1]s", path, stats.Contents)
	}
	return result, err
}
