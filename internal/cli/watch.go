package cli

import (
	"context"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/internal/output/metrics"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A watch is one pass of an analyzer over the input, as check and dump make it.
type watch struct {
	input          pipeline.Input
	options        analyze.Options
	metricsAddress string
	metrics        metrics.Options
	progress       *progress
	// before and after, if set, see each batch on either side of the analyzer.
	before, after func(*pipeline.Batch) error
	// handle gives events to the analyzer.
	handle func(*analyze.Analyzer, []reassembly.Event)

	analyzer *analyze.Analyzer // set by run
}

func (in *invocation) newWatch() *watch {
	return &watch{
		input: in.input, options: in.options, handle: (*analyze.Analyzer).HandleAll,
		metricsAddress: in.metricsAddress, metrics: metrics.Options{Routers: in.metricsRouters, Names: in.names, OwnRules: in.ownRules()},
	}
}

func (w *watch) run(ctx context.Context) (intake.Stats, error) {
	var monitor *metrics.Monitor
	if w.metricsAddress != "" {
		monitor = metrics.New(w.metrics)
		server, err := monitor.Listen(w.metricsAddress)
		if err != nil {
			return intake.Stats{}, err
		}
		defer server.Close()
		w.options.OnMessage = both(monitor.Observe, w.options.OnMessage)
		w.options.OnFinding = both(monitor.ObserveFinding, w.options.OnFinding)
	}
	if name, started := w.input.Interface, w.input.Started; name != "" {
		w.input.Started = func() {
			remark("listening on " + name)
			if started != nil {
				started()
			}
		}
	}
	w.analyzer = analyze.New(w.options)
	defer w.progress.clear()

	messages := 0
	return pipeline.Run(ctx, w.input, func(batch *pipeline.Batch) error {
		if w.before != nil {
			if err := w.before(batch); err != nil {
				return err
			}
		}
		w.handle(w.analyzer, batch.Events)
		messages += countMessages(batch.Events)
		if monitor != nil {
			monitor.Publish(w.analyzer, batch.Stats)
		}
		w.progress.update(time.Now(), &batch.Stats, messages)
		if w.after != nil {
			return w.after(batch)
		}
		return nil
	})
}

func countMessages(events []reassembly.Event) (messages int) {
	for i := range events {
		if events[i].Kind == reassembly.Message {
			messages++
		}
	}
	return messages
}

// both returns a function that calls first, and then second unless that is nil.
func both[T any](first, second func(T)) func(T) {
	if second == nil {
		return first
	}
	return func(value T) {
		first(value)
		second(value)
	}
}

// A remarker says each sentence once.
type remarker map[string]bool

func (said remarker) say(remarks []string, line *progress) {
	for _, text := range remarks {
		if !said[text] {
			said[text] = true
			line.clear()
			remark(text)
		}
	}
}
