package cli

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/explain"
)

func runRules(_ context.Context, in *invocation) error {
	rules, err := matchRules(in.args, in.ownRules())
	switch {
	case err != nil:
		return err
	case in.format == "json":
		return writeJSON(in, rules, explain.RuleJSON)
	}
	return in.writeResult(explain.List(rules))
}

// matchRules returns the rules that any glob matches, or all if there is no glob.
func matchRules(globs []string, own []*analyze.Rule) ([]*analyze.Rule, error) {
	var matched []*analyze.Rule
	for _, glob := range globs {
		rules, err := gate.MatchRules(glob, own...)
		if err != nil {
			return nil, err
		}
		matched = append(matched, rules...)
	}
	return slices.DeleteFunc(append(analyze.Rules(), own...), func(rule *analyze.Rule) bool {
		return len(globs) > 0 && !slices.Contains(matched, rule)
	}), nil
}

func runExplain(_ context.Context, in *invocation) error {
	if len(in.args) == 0 {
		return errors.New("explain needs a rule or a PCErr code, as in: pcepdump explain 26/10\n'pcepdump rules' lists the rules")
	}
	if text := strings.Join(in.args, " "); explain.IsCode(text) {
		codes, err := explain.FindCodes(text)
		if err != nil {
			return err
		}
		return writeExplained(in, codes, explain.Code, explain.CodeJSON)
	}
	rules, err := matchRules(in.args, in.ownRules())
	if err != nil {
		return err
	}
	return writeExplained(in, rules, explain.Rule, explain.RuleJSON)
}

func writeExplained[Item, JSON any](in *invocation, items []Item, toText func(Item, int) string, toJSON func(Item) JSON) error {
	if in.format == "json" {
		return writeJSON(in, items, toJSON)
	}
	width := helpWidth
	if screen := styleFor(in.output).Width; screen > 0 {
		width = min(width, screen)
	}
	var texts []string
	for _, item := range items {
		texts = append(texts, toText(item, width))
	}
	return in.writeResult(strings.Join(texts, "\n"))
}

// writeJSON writes the items as one list.
func writeJSON[Item, JSON any](in *invocation, items []Item, toJSON func(Item) JSON) error {
	var list []JSON
	for _, item := range items {
		list = append(list, toJSON(item))
	}
	text, err := json.MarshalIndent(list, "", "  ")
	if err != nil {
		return err
	}
	return in.writeResult(string(text) + "\n")
}

func (in *invocation) writeResult(text string) error {
	if err := in.checkOutputs(nil); err != nil {
		return err
	}
	return writeText(in.output, text)
}
