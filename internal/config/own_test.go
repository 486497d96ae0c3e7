package config

import (
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
)

func TestOwnRuleAsWritten(t *testing.T) {
	file, err := parse([]byte("rules:\r\n- id: slow\r\n  when: >\r\n    delay > 1 &&\r\n    !sync\r\n  severity: Warning\r\n  message: |\r\n    Too\r\n    slow.\r\n"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if own := file.Rules[0]; own.When != "delay > 1 && !sync" || own.Line != 3 || own.Rule.Severity != analyze.Warning || own.Rule.Summary != "Too slow." {
		t.Errorf("got %+v with %+v", own, own.Rule)
	}
}

func TestMistakesInOwnRules(t *testing.T) {
	for text, want := range map[string]string{
		"- when: sync":                               "line 2: the rule has no id",
		"- id: a":                                    "line 2: the rule a has no when",
		"- {id: No_PCErr, when: sync}":               "is not a rule ID",
		"- {id: name-changed, when: sync}":           "has a rule name-changed already",
		"- {id: a, when: sync}\n- {id: a, when: b}":  "line 3: two rules have the id a",
		"- {id: a, when: sync, severity: fatal}":     "is not error, warning or note",
		"- {id: a, wen: sync}":                       "did you mean when",
		"- id: a\n  when: !bound and endpoint":       "line 3: when: YAML takes a leading !",
		"- id: a\n  when: !bound && endpoint":        "line 3: when: YAML takes a leading !",
		"- id: a\n  when: !bound\n  severity: error": "line 3: when: YAML takes a leading !",
		"-\n  {id: a, when: !bound and sync}":        "line 3: when: YAML takes a leading !",
	} {
		if _, err := parse([]byte("rules:\n"+text+"\n"), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
