package report

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/pcepdump/pcepdump/internal/gate"
)

func parseJSON(t *testing.T, text string) any {
	t.Helper()
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func compileSchema(t *testing.T, document any) *jsonschema.Schema {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	if err := compiler.AddResource("schema.json", document); err != nil {
		t.Fatal(err)
	}
	schema, err := compiler.Compile("schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

// closedSchema is the published schema, changed to refuse fields that it does not describe.
func closedSchema(t *testing.T) *jsonschema.Schema {
	open := readFile(t, "../../../docs/report.schema.json")
	return compileSchema(t, parseJSON(t, strings.ReplaceAll(open, `"properties":`, `"additionalProperties": false, "properties":`)))
}

func TestJSONFollowsItsSchema(t *testing.T) {
	schema := closedSchema(t)
	eachFixture(t, func(t *testing.T, r *Report) {
		if err := schema.Validate(parseJSON(t, render(t, JSON, r))); err != nil {
			t.Error(err)
		}
	})
}

// The stored report stands for those that users keep and for their scripts: never regenerate it.
func TestVersion1StaysValid(t *testing.T) {
	stored := parseJSON(t, readFile(t, "testdata/version-1.json"))
	if err := closedSchema(t).Validate(stored); err != nil {
		t.Error(err)
	}
	today := map[string]bool{}
	collectFields(today, "", parseJSON(t, render(t, JSON, check(t, tunedPolicy(t), lab(faultyCapture("lsp-3"))))))
	promised := map[string]bool{}
	collectFields(promised, "", stored)
	for field := range promised {
		if !today[field] {
			t.Errorf("%s is gone", field)
		}
	}
}

func collectFields(fields map[string]bool, path string, value any) {
	fields[fmt.Sprintf("%s (%T)", path, value)] = true
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			collectFields(fields, path+"."+key, member)
		}
	case []any:
		for _, element := range value {
			collectFields(fields, path+"[]", element)
		}
	}
}

func TestJSONContent(t *testing.T) {
	wantAll(t, render(t, JSON, check(t, gate.Policy{}, lab(faultyCapture("lsp-3")))),
		`"verdict": "fail"`,
		`"summary": {"packets":21,"messages":9,"errors":2,"warnings":0,"notes":0,"failing":2,`,
		`"pcc": "192.0.2.1:4189"`, `"complete": true`,
		`{"plsp_id":1,"name":"lsp-1","delegated":true,"pce_initiated":false,"state":"up"}`,
		`{"type":1,"id":7,"source":"192.0.2.1","members":[{"plsp_id":1,"role":"working","protection_type":8},`,
		`"breaks":"ppag-1plus1-overflow"`,
		`{"rule":"error-code-wrong","severity":"error","session":1,"offender":"pce",`,
		`"file":"lab.pcap","frame":20,"time":"2026-01-01T00:00:00.020000Z"`, `"related_frames":[18`,
		`"reference":"RFC 8745 §4.5","expected_errors":[{"type":26,"value":10}],"observed_errors":[{"type":26,"value":9}]`,
		`{"rule":"ppag-1plus1-overflow","status":"failed","checked":`,
	)
	wantAll(t, render(t, JSON, check(t, gate.Policy{}, lab(cleanCapture()))), `"findings": []`, `"reasons": []`)
}

func TestJSONKeepsNamesExactly(t *testing.T) {
	valid := strings.ToValidUTF8(awkwardName, "\U000e0041\"\\")
	for name, want := range map[string][2]string{
		valid:   {valid, ""},
		"a\xff": {"a\ufffd", hex.EncodeToString([]byte("a\xff"))},
	} {
		var got struct {
			Sessions []struct {
				LSPs []struct {
					Name string
					Hex  string `json:"name_hex"`
				}
			}
		}
		if err := json.Unmarshal([]byte(render(t, JSON, check(t, gate.Policy{}, lab(faultyCapture(name))))), &got); err != nil {
			t.Fatal(err)
		}
		if lsp := got.Sessions[0].LSPs[2]; lsp.Name != want[0] || lsp.Hex != want[1] {
			t.Errorf("got %q, want %q", lsp, want)
		}
	}
}

func TestSARIFFollowsTheOASISSchema(t *testing.T) {
	document, err := os.ReadFile("../../../../shared/specs/sarif-schema-2.1.0.json")
	if err != nil {
		t.Skipf("the OASIS schema is not here: %v", err)
	}
	schema := compileSchema(t, parseJSON(t, string(document)))
	eachFixture(t, func(t *testing.T, r *Report) {
		if len(r.Result.Findings) == 0 && r.Outcome.Verdict == gate.Pass {
			return // They are all alike, and the schema is slow.
		}
		if err := schema.Validate(parseJSON(t, render(t, SARIF, r))); err != nil {
			t.Error(err)
		}
	})
}
