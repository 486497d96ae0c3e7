package dissect

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// outsideFiles reads other projects' test data, which is not part of this repository.
func outsideFiles(t *testing.T, pattern string) map[string][]byte {
	t.Helper()
	paths, _ := filepath.Glob("../../shared/outside/" + pattern)
	if len(paths) == 0 {
		t.Skip("other projects' messages are not on this machine")
	}
	files := map[string][]byte{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if filepath.Ext(path) == ".hex" {
			data = unhex(joined(strings.Fields(string(data))))
		}
		files[filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path)] = data
	}
	return files
}

func TestRouterMessages(t *testing.T) {
	const earlyCapability = "SR-PCE-CAPABILITY"
	// What each message has of the dialects, with "?" after a piece of unknown layout.
	dialects := map[string][]string{
		"frr10.4_sync-report":        {"BINDING-SID"},
		"junos17.2_open":             {earlyCapability},
		"pcep-parser_open":           {earlyCapability},
		"pceplib_open_cisco_pce":     {earlyCapability},
		"pceplib_open_odl":           {earlyCapability},
		"pceplib_initiate2":          {"SR"},
		"pceplib_update":             {"SR"},
		"pceplib_update_cisco_pce":   {"PREFERENCE"},
		"pceplib_report_cisco_pcc":   {"BINDING-SID", "BANDWIDTH?"},
		"pceplib_initiate_cisco_pcc": {"PREFERENCE", "PRIVATE-36?", "PRIVATE-37?"},
	}
	var d Decoder
	for name, data := range outsideFiles(t, "messages/routers/*") {
		name = strings.TrimSuffix(filepath.Base(name), ".hex")
		if strings.HasPrefix(name, "odl-log") {
			continue
		}
		m, fields := d.DecodeFields(data)
		var got []string
		for i, f := range fields {
			if !isPiece(&f) {
				continue
			}
			if slices.ContainsFunc(children(fields, i), func(child int) bool { return fields[child].Kind == RawField }) {
				got = append(got, f.Name+"?")
			} else if f.Dialect != "" {
				got = append(got, f.Name)
			}
		}
		if len(m.Faults) > 0 || !slices.Equal(got, dialects[name]) {
			t.Errorf("%s: faults %v and dialects %q, want %q", name, m.Faults, got, dialects[name])
		}
		if slices.ContainsFunc(m.Quirks, func(q Quirk) bool { return q.Dialect == "" }) {
			t.Errorf("%s: quirks %v", name, m.Quirks)
		}
	}
}

// These partly have layouts from before the RFCs, so they say nothing of what is right.
func TestOtherCodecsVectors(t *testing.T) {
	var d Decoder
	for _, data := range outsideFiles(t, "messages/*/*") {
		checkInvariants(t, &d, data)
	}
	for _, data := range outsideFiles(t, "objects/*/*") {
		piece := hex.EncodeToString(data)
		for _, object := range []string{piece, inLSP.with(piece), inXRO.with(piece)} {
			checkInvariants(t, &d, msg(MessagePCRpt, object))
		}
	}
}
