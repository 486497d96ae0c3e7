package dissect_test

import (
	"bytes"
	"context"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/reassembly"
)

func init() { dissect.MessagesIn = messagesIn }

func messagesIn(ctx context.Context, paths ...string) (messages [][]byte, err error) {
	var input pipeline.Input
	for _, path := range paths {
		input.Files = append(input.Files, pipeline.File{Name: path})
	}
	seen := map[string]bool{}
	_, err = pipeline.Run(ctx, input, func(batch *pipeline.Batch) error {
		for _, event := range batch.Events {
			if event.Kind == reassembly.Message && !seen[string(event.Data)] {
				seen[string(event.Data)] = true
				messages = append(messages, bytes.Clone(event.Data))
			}
		}
		return nil
	})
	return messages, err
}
