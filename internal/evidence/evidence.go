// Package evidence cuts a capture down to what shows a finding, a frame or an LSP's story.
//
// It knows no rule. It tries a part, has the analyzer judge it, and keeps it if what was
// asked for is still there and nothing new is. The bytes to be written are judged last.
package evidence

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/evidence/tape"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/output/story"
)

// A Job makes one extract.
type Job struct {
	request  Request
	options  analyze.Options
	tape     *tape.Tape
	recorder *story.Recorder // nil without an LSP
	files    []string
}

// Start has a run of the input, with those options, record what the job needs. Close the job after use.
func Start(request Request, input *pipeline.Input, options *analyze.Options) (*Job, error) {
	// Waivers and the user's own rules may name peers and LSPs, and their words are not for the vendor.
	options.Waivers = nil
	if request.Anonymize {
		options.CustomRules = slices.DeleteFunc(slices.Clone(options.CustomRules), func(own analyze.CustomRule) bool { return !request.asksFor(own.Rule) })
	}
	j := &Job{request: request, options: *options, tape: tape.New(&tape.Reading{Ports: input.Ports})}
	if input.KeyLog != "" {
		if err := j.tape.Keys.Follow(input.KeyLog); err != nil {
			return nil, err
		}
	}
	if request.LSP != nil {
		j.recorder = story.NewRecorder(*request.LSP)
		options.OnMessage = j.recorder.Observe
	}
	input.Tap = j.tape
	return j, nil
}

// Close frees the temporary file.
func (j *Job) Close() error { return j.tape.Close() }

// Finish makes the extract, from the result of that run. Close it after use.
func (j *Job) Finish(result analyze.Result, files []string) (*Extract, error) {
	j.files = files
	switch {
	case j.tape.Len() > 0:
	case result.Messages > 0:
		return nil, errors.New("the input has messages but no packets, as a log does, so no capture can be made of it; give a capture or a packet dump")
	default:
		return nil, errors.New("the input has no PCEP connection, so there is nothing to extract; pcepdump check says what it holds")
	}
	original := &judgement{findings: result.Findings}
	if j.request.IsWhole() {
		return j.write(j.tape, &goal{allowed: identities(original.findings)}, j.options)
	}
	if j.recorder != nil {
		var err error
		if original.stories, err = j.recorder.Tell(result, files); err != nil {
			return nil, err
		}
	}
	whole, err := j.narrow(original)
	if err != nil {
		return nil, err
	}
	defer whole.Close()
	g, err := j.aim(whole)
	if err != nil {
		return nil, err
	}
	least, finished, err := j.shrink(whole, g)
	if err != nil {
		return nil, err
	}
	defer least.Close()

	extract, err := j.write(least, g, j.listingAll())
	if errors.As(err, new(unfaithfulError)) {
		// What is blanked may leave the rest too little to go on.
		finished = false
		extract, err = j.write(whole, g, j.listingAll())
	}
	if err == nil {
		extract.MayShrink = !finished
	}
	return extract, err
}

// listingAll returns options under which no finding is only counted.
func (j *Job) listingAll() analyze.Options {
	options := j.options
	options.MaxListed = 0
	return options
}

// An unfaithfulError says how an extract would be judged otherwise than its original.
type unfaithfulError struct {
	difference          string
	anonymized, several bool
}

func (e unfaithfulError) Error() string {
	remedy := "send the whole capture"
	switch {
	case e.several:
		remedy = "give one file at a time, or choose a part with --rule or --host"
	case e.anonymized:
		remedy = "choose another part with --rule, --frame or --host, or leave out --anonymize"
	}
	return fmt.Sprintf("the extract would %s, so it was not written; %s", e.difference, remedy)
}
