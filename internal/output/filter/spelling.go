package filter

import (
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// A speller returns a value as its field spells it, or says why the field can
// never have it.
type speller func(value string) (string, error)

// maxChoicesListed is how many values an error lists in full.
const maxChoicesListed = 16

// oneOf accepts the values that choices returns.
func oneOf(what string, choices func() []string) speller {
	return func(value string) (string, error) {
		known := choices()
		if slices.Contains(known, value) {
			return value, nil
		}
		problem := fmt.Sprintf("there is no %s %q", what, value)
		if guess := nearest(value, known); guess != "" && (len(known) > 3 || strings.EqualFold(guess, value)) {
			return "", fmt.Errorf("%s; did you mean %q?", problem, guess)
		}
		if len(known) > maxChoicesListed {
			return "", fmt.Errorf("%s; the names are like %q", problem, known[1])
		}
		return "", fmt.Errorf("%s; the choices are %s", problem, strings.Join(known, ", "))
	}
}

type codePoint interface {
	~uint8
	fmt.Stringer
	Assigned() bool
}

func assignedNames[T codePoint]() []string {
	var names []string
	for code := range math.MaxUint8 + 1 {
		// Experimental ranges are assigned, but have numbers in place of names.
		if name := T(code).String(); T(code).Assigned() && !strings.Contains(name, strconv.Itoa(code)) {
			names = append(names, name)
		}
	}
	return names
}

func roleNames() []string { return []string{string(analyze.PCC), string(analyze.PCE)} }

func severityNames() []string {
	return []string{string(analyze.Error), string(analyze.Warning), string(analyze.Note)}
}

func stateNames() []string {
	const assigned = 5 // RFC 8231 §7.3
	var names []string
	for state := range dissect.OperationalState(assigned) {
		names = append(names, state.String())
	}
	return names
}

func ruleNames() []string {
	var names []string
	for _, rule := range analyze.Rules() {
		names = append(names, string(rule.ID))
	}
	return names
}

func spellAddress(value string) (string, error) {
	if _, err := netip.ParsePrefix(value); err == nil {
		return "", fmt.Errorf("a prefix stands alone after in, as in host in %q", value)
	}
	parsed, err := netip.ParseAddr(value)
	if err != nil {
		return "", fmt.Errorf("%q is not an IP address", value)
	}
	return parsed.String(), nil
}

func spellBindingSID(value string) (string, error) {
	const labelBits = 20
	if label, err := strconv.ParseUint(value, 10, labelBits); err == nil {
		return strconv.FormatUint(label, 10), nil
	}
	if sid, err := netip.ParseAddr(value); err == nil && sid.Is6() {
		return sid.String(), nil
	}
	return "", fmt.Errorf(`%q is neither a label such as "24001" nor an SRv6 SID`, value)
}

func spellErrorCode(value string) (string, error) {
	left, right, _ := strings.Cut(value, "/")
	errorType, typeErr := strconv.ParseUint(left, 10, 8)
	errorValue, valueErr := strconv.ParseUint(right, 10, 8)
	if typeErr != nil || valueErr != nil {
		return "", fmt.Errorf(`%q is not an error code such as "26/10"; for a whole type, use error_type == 26`, value)
	}
	return fmt.Sprintf("%d/%d", errorType, errorValue), nil
}
