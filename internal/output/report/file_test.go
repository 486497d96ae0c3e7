package report

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/gate"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantFiles(t *testing.T, directory string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(directory)
	must(t, err)
	if got := convert(entries, os.DirEntry.Name); !slices.Equal(got, want) {
		t.Errorf("the directory has %q, want %q", got, want)
	}
}

func TestFileIsWholeOrAsItWas(t *testing.T) {
	r := check(t, gate.Policy{}, demo())
	t.Chdir(t.TempDir())
	must(t, CheckPath("report"))
	wantFiles(t, ".")
	must(t, WriteFile("report", JSON, r))

	r.Recording.Close()
	for _, path := range []string{"report", "new"} {
		if WriteFile(path, HTML, r) == nil {
			t.Error("a report was made from a closed recording")
		}
	}
	if readFile(t, "report") != render(t, JSON, r) {
		t.Error("the failed write changed the file")
	}
	wantFiles(t, ".", "report")
}

func TestBadPathsAreExplained(t *testing.T) {
	r, directory := check(t, gate.Policy{}, demo()), t.TempDir()
	for path, want := range map[string]string{
		filepath.Join(directory, "missing", "report"): "create its directory",
		directory:           "add a file name",
		directory + "/new/": "add a file name",
		"":                  "empty",
	} {
		for _, err := range []error{CheckPath(path), WriteFile(path, Text, r)} {
			if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".pcepdump-") {
				t.Errorf("%q gave %v, want %q", path, err, want)
			}
		}
	}
}
