package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"testing"
)

// `make distcheck` opens only what runs on this machine, which leaves out the zip.
func TestAZipGivesBackItsFilesInOneFolder(t *testing.T) {
	files := []file{{source: stage + "/pcepdump.exe", data: []byte("MZ")}, {source: "docs/report.schema.json", data: []byte("{}")}}
	var packed bytes.Buffer
	if err := (release{}).writeZip(&packed, "folder", files); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"folder/pcepdump.exe": "MZ", "folder/report.schema.json": "{}"} {
		if got, err := fs.ReadFile(archive, name); string(got) != want {
			t.Errorf("%s holds %q, want %q: %v", name, got, want, err)
		}
	}
}
