package imports

import (
	"errors"
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/pcepdump/pcepdump/"

// A graph gives each package's imports, without the standard library. This
// module's packages go by their folder. Those of other modules import nothing.
type graph map[string][]string

// readGraph reads the files itself: go test would cache a result that came from
// go list, and go list leaves out other systems and build tags.
func readGraph(t *testing.T, root string) graph {
	t.Helper()
	context := build.Default
	context.UseAllFiles = true
	imports := graph{}
	err := fs.WalkDir(os.DirFS(root), ".", func(folder string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() || folder == "." {
			return err
		}
		if entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		found, err := context.ImportDir(filepath.Join(root, folder), 0)
		if errors.As(err, new(*build.NoGoError)) {
			return nil
		}
		imports.add(folder, found.Imports)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}

func (g graph) add(folder string, paths []string) {
	g[folder] = nil
	for _, path := range paths {
		if host, _, _ := strings.Cut(path, "/"); !strings.Contains(host, ".") {
			continue
		}
		name, ours := strings.CutPrefix(path, module)
		if !ours {
			g[name] = nil
		}
		g[folder] = append(g[folder], name)
	}
}

// patterns names packages, with spaces between. As for the go command, "a/..."
// is a and all below it.
type patterns string

func (p patterns) match(name string) bool {
	for pattern := range strings.FieldsSeq(string(p)) {
		if prefix, wide := strings.CutSuffix(pattern, "..."); name == pattern || wide && strings.HasPrefix(name+"/", prefix) {
			return true
		}
	}
	return false
}
