package cli

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// storedPrefix begins the comment by which the capture of a test says how the test judged it.
// A test waits for seconds where check would for half a minute.
const storedPrefix = "pcepdump test judged this capture with "

// storable lists the flags that such a comment may set.
var storable = []string{"answer-window", "grace", "profile", "max-working", "srlg-flag-bit", "port"}

// storedSettings returns that comment.
func storedSettings(options analyze.Options, ports ...uint16) string {
	text := fmt.Sprintf("%s--answer-window=%s --grace=%s --profile=%s", storedPrefix, options.AnswerWindow, options.Grace, options.Profile)
	for _, port := range ports {
		text += fmt.Sprint(" --port=", port)
	}
	if options.MaxWorking > 0 {
		text += fmt.Sprint(" --max-working=", options.MaxWorking)
	}
	if options.SRLGFlag != 0 {
		text += fmt.Sprint(" --srlg-flag-bit=", bits.LeadingZeros32(options.SRLGFlag))
	}
	return text
}

// adoptStoredSettings applies those of the inputs, if all have the same, where no flag says otherwise.
func (in *invocation) adoptStoredSettings() error {
	paths := in.args
	if in.command.bit&(forWhy|forShow) != 0 && len(paths) > 0 {
		paths = paths[1:]
	}
	if in.command.bit&(forInputs|forDiff) == 0 || len(paths) == 0 {
		return nil
	}
	comment := capture.Comment(paths[0])
	words, found := strings.CutPrefix(comment, storedPrefix)
	if !found || slices.ContainsFunc(paths[1:], func(path string) bool { return capture.Comment(path) != comment }) {
		return nil
	}
	for _, f := range Flags() {
		for word := range strings.FieldsSeq(words) {
			if value, is := strings.CutPrefix(word, "--"+f.Name+"="); is && slices.Contains(storable, f.Name) && !in.has(f.Name) {
				if err := f.set(in, value); err != nil {
					return fmt.Errorf("the comment on %s has a bad --%s: %w", paths[0], f.Name, err)
				}
			}
		}
	}
	in.adoptedSettings = true
	remark(comment + "; those apply again, unless a flag or the configuration sets them")
	return nil
}
