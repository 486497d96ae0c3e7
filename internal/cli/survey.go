package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/intake"
)

// survey reads the whole input for a command that tells of its state, and gives no verdict.
func (in *invocation) survey(ctx context.Context) (analyze.Result, intake.Stats, error) {
	if err := in.prepareInput(); err != nil {
		return analyze.Result{}, intake.Stats{}, err
	}
	ctx, stop := untilInterrupted(ctx)
	defer stop()

	w := in.newWatch()
	w.progress = newProgress(true)
	var heap heapTuner
	w.after = func(*pipeline.Batch) error {
		heap.adjust()
		return nil
	}
	stats, err := w.run(ctx)
	if err != nil {
		return analyze.Result{}, stats, err
	}
	tuneCollector()
	if interruptedBy(ctx) != nil && stats.BytesRead < stats.BytesTotal {
		return analyze.Result{}, stats, fmt.Errorf("reading was interrupted after %d%% of the input; to see a part of it, use --at-frame", 100*stats.BytesRead/stats.BytesTotal)
	}
	result := w.analyzer.Result()
	for _, text := range slices.Concat(stats.Remarks, result.Remarks) {
		remark(text)
	}
	return result, stats, nil
}
