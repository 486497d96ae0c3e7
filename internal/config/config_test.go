package config

import (
	"fmt"
	"net/netip"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
)

const kept = "testdata/version-1.yaml"

func keys() []Key {
	all := []Key{{"require", true}, {"port", true}, {"host", true}}
	for name := range strings.FieldsSeq("fail-on strict judge profile max-working srlg-flag-bit answer-window grace keylog") {
		all = append(all, Key{Name: name})
	}
	return all
}

func TestVersion1StillLoads(t *testing.T) {
	file, err := Load(kept, keys())
	if err != nil {
		t.Fatal(err)
	}
	const settings = "[{fail-on warning 3} {strict true 4} {judge pce 5} {require ppag-1plus1-overflow 7} {require error-code-* 8} " +
		"{profile rfc 9} {max-working 3 10} {srlg-flag-bit 12 11} {answer-window 10s 12} {grace 500ms 13} " +
		"{port 4190 14} {port 14189 14} {host 192.0.2.1 15} {keylog keys.log 16}]"
	if got := fmt.Sprint(file.Settings); got != settings {
		t.Errorf("settings are %s", got)
	}
	if s := file.Severities; s["ppag-not-disjoint"] != analyze.Error || s["ppag-1plus1-overflow"] != analyze.Note || s["error-code-wrong"] != "" {
		t.Errorf("severities are %v", s)
	}
	waivers := []gate.Waiver{{
		Waiver: analyze.Waiver{
			Rule: "error-code-wrong", Reason: "Fixed in the next release, says Zoë",
			Peer: netip.MustParseAddr("192.0.2.100"), LSP: "lsp-3",
		},
		Expires: time.Date(2999, 12, 31, 0, 0, 0, 0, time.UTC),
	}, {
		Waiver: analyze.Waiver{Rule: "report-name-missing", Reason: "Old routers"},
	}}
	if !reflect.DeepEqual(file.Waivers, waivers) {
		t.Errorf("waivers are %#v", file.Waivers)
	}
}

func TestOtherFormsReadTheSame(t *testing.T) {
	data, err := os.ReadFile(kept)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := parse(data, keys())
	text := string(data)
	_, body, _ := strings.Cut(text, "\n")
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	for name, form := range map[string]string{
		"CRLF and a mark": "\ufeff" + windows,
		"UTF-16":          wide,
		"underscores":     strings.Replace(text, "fail-on", "Fail_On", 1),
		"quotes":          strings.NewReplacer("2999-12-31", `"2999/12/31"`, "version: 1", `"version": '1'`).Replace(text),
		"trailing spaces": strings.ReplaceAll(text, "\n", " \t\n"),
		"from a web page": "```yaml" + strings.NewReplacer(": ", ":\u00a0", "  ", "\u00a0 ", "- ", "-\u00a0").Replace("\n"+body) + "```\n",
		"named month":     strings.Replace(text, "2999-12-31", "31 Dec 2999", 1),
		"document marks":  "---" + "\n" + body + "...\n",
	} {
		if got, err := parse([]byte(form), keys()); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestAnchorsAndLiteralValues(t *testing.T) {
	file, err := parse([]byte(`waivers:
  - &old
    rule: name-changed
    reason: >
      Old
      routers
    lsp: 010
  - <<: *old
    lsp: no
`), nil)
	if err != nil {
		t.Fatal(err)
	}
	if w := file.Waivers; len(w) != 2 || w[0].LSP != "010" || w[1].LSP != "no" || w[1].Reason != "Old routers" {
		t.Errorf("got %#v", w)
	}
}

func TestEmptyFileSetsNothing(t *testing.T) {
	for _, text := range []string{"", "# nothing\n", "---\n", "waivers:\nseverities:\nrequire:\n"} {
		if file, err := parse([]byte(text), keys()); err != nil || len(file.Settings)+len(file.Severities)+len(file.Waivers) > 0 {
			t.Errorf("%q: got %v, %v", text, file, err)
		}
	}
}

func TestErrorsGiveTheLine(t *testing.T) {
	const waiver = "waivers:\n  - rule: name-changed\n    reason: x\n"
	for text, want := range map[string]string{
		"strict: true\nfail-in: never":         `line 2: unknown key "fail-in"; did you mean fail-on?`,
		"new-key: 1\nversion: 2":               `line 2: version "2" is not known`,
		"strict: true\nstrict: false":          "line 2: this is not valid YAML",
		"fail-on: never\nfail_on: error":       "line 2: fail-on is given twice",
		"strict:":                              "line 1: strict has no value",
		"judge: [pcc, pce]":                    "line 1: judge takes one value",
		"strict=true":                          "line 1: the file must be lines of KEY: VALUE",
		"strict: true\n---\njudge: pcc":        "line 3: a second YAML document",
		"require: *-missing":                   "line 1: require: YAML takes a leading *",
		"severities:\n\tname-changed: note":    "line 2: YAML cannot be indented with tabs",
		"severities:\n  name-chnaged: note":    `line 2: no rule matches "name-chnaged"`,
		"severities:\n  name-changed: warn":    `line 2: "warn" is not error, warning or note; did you mean warning?`,
		"waivers:\n  - rule: name-changed":     "line 2: the waiver of name-changed has no reason",
		"waivers:\n  - reason: x":              "line 2: the waiver names no rule",
		"waivers:\n  - rule: ppag-*":           "line 2: rule: a waiver is for one rule",
		"waivers:\n  - &a {<<: *a}":            "line 2: a waiver",
		waiver + "    expiry: 2027-01-01":      `line 4: unknown key "expiry"; did you mean expires?`,
		waiver + "    expires: 01/02/2027":     `line 4: expires: "01/02/2027" is not a date`,
		waiver + "    peer: 192.0.2.1:4189":    "line 4: peer:",
		waiver + "    lsp:":                    "line 4: lsp has no value",
		waiver + "    lsp: caf\xe9":            "line 4: this is not UTF-8",
		"port: " + strings.Repeat("[", 100000): "line 1: the brackets are nested too deeply",
	} {
		if _, err := parse([]byte(text), keys()); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80q: got %v; want %s", text, err, want)
		}
	}
}
