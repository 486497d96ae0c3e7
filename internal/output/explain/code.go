package explain

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

var codePattern = regexp.MustCompile(`^(\d+)(?:\s*[/,.: ]\s*(\d+))?$`)

// IsCode reports whether text has the shape of TYPE or TYPE/VALUE.
func IsCode(text string) bool { return codePattern.MatchString(text) }

// FindCodes returns the PCErr code that text names, or all those of an Error-Type.
func FindCodes(text string) ([]dissect.ErrorCode, error) {
	parts := codePattern.FindStringSubmatch(text)
	if parts == nil {
		return nil, fmt.Errorf("%q is not a PCErr code; write it as in 26/10", text)
	}
	errorType, typeErr := strconv.ParseUint(parts[1], 10, 8)
	value, valueErr := strconv.ParseUint(parts[2], 10, 8)
	if typeErr != nil || valueErr != nil && parts[2] != "" {
		return nil, fmt.Errorf("%s is not a PCErr code: the type and the value each run from 0 to 255", text)
	}
	code := dissect.ErrorCode{Type: uint8(errorType), Value: uint8(value)}
	family := slices.DeleteFunc(slices.Clone(dissect.ErrorCodes()), func(c dissect.ErrorCode) bool { return c.Type != code.Type })
	swapped := dissect.ErrorCode{Type: code.Value, Value: code.Type}
	switch {
	case parts[2] == "" && len(family) > 0:
		return family, nil
	case code.Assigned():
		return []dissect.ErrorCode{code}, nil
	case slices.Contains(dissect.ErrorCodes(), swapped):
		return nil, fmt.Errorf("PCErr %s is unassigned; did you mean %s (%s)?", text, swapped, swapped.Name())
	case len(family) > 0:
		return nil, fmt.Errorf("PCErr %s is unassigned; 'pcepdump explain %d' lists the values of %s", text, code.Type, code.TypeName())
	}
	return nil, fmt.Errorf("PCErr %s is unassigned: the registry has no Error-Type %d", text, code.Type)
}

// callers returns the rules whose fault must be answered with code.
func callers(code dissect.ErrorCode) []*analyze.Rule {
	return slices.DeleteFunc(slices.Clone(analyze.Rules()), func(r *analyze.Rule) bool { return !slices.Contains(r.Errors, code) })
}

// Code returns a PCErr code in full, wrapped at width.
func Code(code dissect.ErrorCode, width int) string {
	text := Wrap("PCErr "+code.String()+": ", code.Name(), width)
	text += Wrap("  Error-Type  ", fmt.Sprintf("%d (%s)", code.Type, code.TypeName()), width)
	if code.Reference() != "" {
		text += Wrap("  Source      ", code.Reference(), width)
	}
	rules, head := callers(code), "  Sent for    "
	if len(rules) == 0 {
		return text + "  No rule of pcepdump requires this code.\n"
	}
	for _, rule := range rules {
		text += Wrap(head, fmt.Sprintf("%s: %s (%s)", rule.ID, rule.Summary, rule.Citation), width)
		head = fmt.Sprintf("%*s", len(head), "")
	}
	return text
}
