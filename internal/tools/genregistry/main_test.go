package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGeneratedTablesAreFresh(t *testing.T) {
	const specs = "../../../../shared/specs/"
	if _, err := os.Stat(specs); err != nil {
		t.Skip("IANA's registries are not on this machine")
	}
	dir := t.TempDir()
	if err := run(specs+"iana-pcep.xml", specs+"iana-rsvp-parameters.txt", dir); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"registry_pcep.go", "registry_flags_test.go", "registry_rsvp.go"} {
		want, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(filepath.Join("../../../dissect", name)); !bytes.Equal(got, want) {
			t.Errorf("dissect/%s is stale: run go generate ./dissect as docs/extending.md says", name)
		}
	}
}

func TestOnlyAssignmentsAreKept(t *testing.T) {
	files, err := parsePCEP([]byte(`<registry id="pcep"><registry id="pcep-tlv-type-indicators">
		<record><value>0</value><description>Reserved</description></record>
		<record><value>5</value><description>Order TLV (TEMPORARY - expires soon)</description><xref data="draft-ietf-pce-x-03"/></record>
		<record><value>6-9</value><description>Unassigned</description></record>
		</registry></registry>`))
	if err != nil {
		t.Fatal(err)
	}
	rows := files[0].tables[0].rows
	if want := (row{5, 5, "ORDER", "draft-ietf-pce-x"}); len(rows) != 1 || rows[0] != want {
		t.Errorf("got %v, want %v", rows, want)
	}
}

func TestForeignFileIsRefused(t *testing.T) {
	for _, parse := range []func([]byte) ([]file, error){parsePCEP, parseRSVP} {
		if _, err := parse([]byte(`<registry id="bgp"/>`)); err == nil || !strings.Contains(err.Error(), "this is not") {
			t.Errorf("got %v, want a refusal", err)
		}
	}
}
