package evidence

import (
	"fmt"
	"path"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/story"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A Request says what an extract is to show.
type Request struct {
	// Rules are globs, and ask for the first finding of each rule. With them, Frames
	// and LSP only say which findings come into question.
	Rules     []string
	Frames    []reassembly.Frame
	LSP       *story.Subject
	Anonymize bool
}

// IsWhole reports that nothing is to be left out.
func (r *Request) IsWhole() bool { return len(r.Rules) == 0 && len(r.Frames) == 0 && r.LSP == nil }

// choose returns the findings that are asked for. The error is for a glob that has none.
func (r *Request) choose(j *judgement) (chosen []*analyze.Finding, err error) {
	told := map[*analyze.Finding]bool{}
	for _, s := range j.stories {
		for _, step := range s.Steps {
			told[step.Finding] = true
		}
	}
	narrowed := len(r.Frames) > 0 || r.LSP != nil
	candidates := slices.DeleteFunc(slices.Clone(j.findings), func(f *analyze.Finding) bool {
		return narrowed && !told[f] && !slices.Contains(r.Frames, f.Frame)
	})
	if len(r.Rules) == 0 {
		return candidates, nil
	}
	for _, glob := range r.Rules {
		if !slices.ContainsFunc(candidates, func(f *analyze.Finding) bool { return matches(glob, f.Rule) }) {
			err = noFinding(glob, candidates, narrowed)
		}
	}
	seen := map[*analyze.Rule]bool{}
	for _, f := range candidates {
		if !seen[f.Rule] && r.asksFor(f.Rule) {
			chosen = append(chosen, f)
		}
		seen[f.Rule] = true
	}
	return chosen, err
}

func (r *Request) asksFor(rule *analyze.Rule) bool {
	return slices.ContainsFunc(r.Rules, func(glob string) bool { return matches(glob, rule) })
}

func matches(glob string, rule *analyze.Rule) bool {
	matched, _ := path.Match(glob, string(rule.ID))
	return matched
}

func noFinding(glob string, others []*analyze.Finding, narrowed bool) error {
	const listed = 8
	where := "the input"
	if narrowed {
		where = "what --frame or --lsp chooses"
	}
	var rules []string
	for _, f := range others {
		if !slices.Contains(rules, string(f.Rule.ID)) {
			rules = append(rules, string(f.Rule.ID))
		}
	}
	if len(rules) == 0 {
		return fmt.Errorf("%s has no finding of %s, or of any rule; pcepdump check lists the findings, given the same flags", where, glob)
	}
	return fmt.Errorf("%s has no finding of %s; it has %s", where, glob, readable.List(rules, listed))
}
