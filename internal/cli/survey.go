package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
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
	stats, err := w.run(ctx)
	if err != nil {
		return analyze.Result{}, stats, err
	}
	switch unread := strings.Join(stats.Unread, " "); {
	case stats.Interrupted:
		return analyze.Result{}, stats, fmt.Errorf("%s To see a part of the input, use --at-frame", unread)
	case stats.Corrupt:
		return analyze.Result{}, stats, errors.New(strings.Join(stats.Remarks, "\n"))
	}
	result := w.analyzer.Result()
	for _, text := range slices.Concat(stats.Remarks, stats.Unread, result.Remarks) {
		remark(text)
	}
	return result, stats, nil
}
