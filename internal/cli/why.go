package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/pcepdump/pcepdump/internal/output/story"
)

func runWhy(ctx context.Context, in *invocation) error {
	if len(in.args) == 0 || in.args[0] == "" {
		return errors.New("name an LSP, a policy or a router, and a capture, as in: pcepdump why lon-fra lab.pcap")
	}
	word := in.args[0]
	if _, err := os.Stat(word); err == nil && len(in.args) == 1 && in.input.Interface == "" {
		return fmt.Errorf("name an LSP, a policy or a router before the capture; to see them, run: pcepdump show lsps %s", word)
	}
	in.args = in.args[1:]
	recorder := story.NewRecorder(story.ParseSubject(word, in.names))
	// A finding about the subject must not be among those that are only counted.
	in.options.OnMessage, in.options.MaxListed = recorder.Observe, 0
	result, stats, err := in.survey(ctx)
	if err != nil {
		return err
	}
	page := story.Page{Files: stats.Files, Style: in.style(in.output), Full: in.full}
	if page.Stories, err = recorder.Tell(result, stats.Files); err != nil {
		return err
	}
	out := &sink{path: in.output}
	if in.format == "json" {
		return out.finish(page.WriteJSON(out))
	}
	return out.finish(page.WriteText(out))
}
