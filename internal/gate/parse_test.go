package gate_test

import (
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/gate"
)

func TestParseFailOn(t *testing.T) {
	for text, want := range map[string]gate.FailOn{"error": gate.FailOnError, "Warning": gate.FailOnWarning, "never": gate.FailOnNever, "note": "", "": ""} {
		if got, err := gate.ParseFailOn(text); got != want || (err != nil) != (want == "") {
			t.Errorf("%q gave %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestParseJudge(t *testing.T) {
	for text, want := range map[string]string{
		"PCE": "pce", "192.0.2.1": "192.0.2.1", "[2001:DB8::1]": "2001:db8::1", "fe80::1%eth0": "fe80::1",
		"[::1]:4189": "[::1]:4189", "router": "", "192.0.2": "", "": "",
	} {
		if got, err := gate.ParseJudge(text); got.String() != want || (err != nil) != (want == "") {
			t.Errorf("%q gave %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestMatchRules(t *testing.T) {
	rules, err := gate.MatchRules("PPAG-1*-overflow")
	if err != nil || len(rules) != 2 {
		t.Errorf("got %d rules and %v, want the two overflows", len(rules), err)
	}
	for glob, want := range map[string]string{
		"ppag-1plus1-overflwo": `did you mean "ppag-1plus1-overflow"`,
		"error_code_wrong":     `did you mean "error-code-wrong"`,
		"1plus1":               `did you mean "ppag-1plus1-overflow"`,
		"ppag":                 `did you mean "ppag-*"`,
		"pgag-*":               `did you mean "ppag-*"`,
		"zzzzzzzz":             "no rule matches \"zzzzzzzz\": `pcepdump rules`",
		"":                     "no rule matches",
		"ppag-[":               "neither a rule ID nor a glob",
	} {
		if _, err := gate.MatchRules(glob); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %s", glob, err, want)
		}
	}
}
