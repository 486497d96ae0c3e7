package scorecard

import (
	"encoding/json"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

func parseJSON(t *testing.T, text string) any {
	t.Helper()
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// closedSchema is a part of the published schema, changed to refuse fields that it does not describe.
func closedSchema(t *testing.T, part string) *jsonschema.Schema {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	for _, name := range []string{"report.schema.json", "test.schema.json"} {
		open, err := os.ReadFile("../../../docs/" + name)
		if err != nil {
			t.Fatal(err)
		}
		closed := strings.ReplaceAll(string(open), `"properties":`, `"additionalProperties": false, "properties":`)
		if err := compiler.AddResource(name, parseJSON(t, closed)); err != nil {
			t.Fatal(err)
		}
	}
	schema, err := compiler.Compile("test.schema.json" + part)
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func withNames(t *testing.T, r *Report) *Report {
	t.Helper()
	var err error
	if r.Names, err = names.Parse([]byte(router + " edge-1\n")); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestJSONFollowsItsSchema(t *testing.T) {
	schema := closedSchema(t, "")
	for _, r := range []*Report{reportOf(), mixed(t, awkward), withNames(t, mixed(t, "gold"))} {
		if err := schema.Validate(parseJSON(t, render(t, JSON, r))); err != nil {
			t.Error(err)
		}
	}
}

func TestJSONHasThePromisedKeys(t *testing.T) {
	type promised struct {
		SchemaVersion int    `json:"schema_version"`
		Verdict       string `json:"verdict"`
		Cases         []struct {
			Case, Status string
			Rule         *string
			Frames       []int
			Expected     []map[string]int `json:"expected_errors"`
			Observed     []map[string]int `json:"observed_errors"`
		}
	}
	decode := func(text string) (p promised) {
		if err := json.Unmarshal([]byte(text), &p); err != nil {
			t.Fatal(err)
		}
		return p
	}
	got := decode(render(t, JSON, reportOf(wrongCode(t, router, "gold"), plain("rfc8281/5.3/create", trial.Passed, ""))))
	want := decode(`{"schema_version": 1, "verdict": "fail", "cases": [
		{"case": "rfc8281/5.3/ero-missing", "status": "failed", "rule": "ero-missing", "frames": [12, 13],
		 "expected_errors": [{"type": 6, "value": 9}], "observed_errors": [{"type": 24, "value": 2}]},
		{"case": "rfc8281/5.3/create", "status": "passed", "frames": [], "expected_errors": [], "observed_errors": []}]}`)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestJSONKeepsValuesAndAddresses(t *testing.T) {
	const name = "a\x1b\u202e ##[error]"
	r := withNames(t, mixed(t, name))
	r.Result.Address += ":4189"
	var got struct {
		Device  struct{ Address, Name string }
		Capture string
	}
	if err := json.Unmarshal([]byte(render(t, JSON, r)), &got); err != nil {
		t.Fatal(err)
	}
	if got.Capture != name+".pcapng" || got.Device.Address != router+":4189" || got.Device.Name != "edge-1" {
		t.Errorf("got %+v", got)
	}
}
