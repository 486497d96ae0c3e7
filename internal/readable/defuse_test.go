package readable

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestCommandsAreDefused(t *testing.T) {
	for text, want := range map[string]string{
		"a ##[error]b":                `a ##\u005berror]b`,
		"###[a]##[b]":                 `###\u005ba]##\u005bb]`,
		"##vso[task.complete]":        `##vso\u005btask.complete]`,
		"##x##teamcity[a]":            `##x##teamcity\u005ba]`,
		"::error::a":                  `:\u003aerror::a`,
		"a ::ADD-MASK::b\u00a0::echo": "a :\\u003aADD-MASK::b\u00a0:\\u003aecho",
	} {
		if got := Escape(text); got != want || Escape(got) != got {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
	for _, text := range []string{"#[1] a##b ## [2] #a#[", "::1 ::ffff:192.0.2.1 2001:db8::a", "r1::to::r2"} {
		if got := Escape(text); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestDefusingKeepsJSONAcrossWrites(t *testing.T) {
	const value = `\##[a] ##vso[b] [#]`
	encoded, _ := json.Marshal([]string{value})
	for cut := range encoded {
		var out strings.Builder
		w := Defusing(&out)
		_, _ = w.Write(encoded[:cut])
		_, _ = w.Write(encoded[cut:])
		var got []string
		if err := json.Unmarshal([]byte(out.String()), &got); err != nil || got[0] != value || strings.Count(out.String(), "[") != 2 {
			t.Errorf("cut at %d: %s, %v", cut, out.String(), err)
		}
	}
}
