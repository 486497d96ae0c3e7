// Package config reads the YAML file of --config. Teams keep these files, so a
// key never changes its meaning: testdata/version-1.yaml must always load.
package config

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/goccy/go-yaml/ast"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
)

const (
	version = "1"
	maxSize = 1 << 20
)

// A Key is a setting that the caller interprets.
type Key struct {
	Name string
	List bool // it may have several values
}

// A Setting is one value of a Key.
type Setting struct {
	Key, Value string
	Line       int
}

// A File is the content of a configuration file.
type File struct {
	Settings   []Setting
	Severities map[analyze.RuleID]analyze.Severity
	Waivers    []gate.Waiver
	Rules      []OwnRule
}

// Load reads the file at path. Its errors give the line.
func Load(path string, keys []Key) (*File, error) {
	data, err := read(path)
	if err != nil {
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = failure.Err
		}
		return nil, fmt.Errorf("cannot read the configuration %s: %w; --config takes the path of a YAML file", path, err)
	}
	file, err := parse(data, keys)
	if err != nil {
		return nil, fmt.Errorf("%s, %w", path, err)
	}
	return file, nil
}

func read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if len(data) > maxSize {
		return nil, fmt.Errorf("it is larger than %d MiB", maxSize>>20)
	}
	return data, err
}

func parse(data []byte, keys []Key) (*File, error) {
	doc, err := parseDocument(data)
	if err != nil {
		return nil, err
	}
	entries, err := doc.entries(doc.root, "the file")
	if err != nil {
		return nil, err
	}
	// A later version may have other keys, so its number is the error to give.
	if at := slices.IndexFunc(entries, func(e entry) bool { return e.name == "version" }); at >= 0 {
		if text, _ := doc.scalar(entries[at]); text != version {
			return nil, errorAt(entries[at].key, "version %q is not known: this pcepdump reads version %s; install a later release", text, version)
		}
	}
	file := &File{}
	// Severities and waivers may name a rule that is defined below them.
	if at := slices.IndexFunc(entries, func(e entry) bool { return e.name == "rules" }); at >= 0 {
		if file.Rules, err = doc.ownRules(entries[at].value); err != nil {
			return nil, err
		}
	}
	names := []string{"version", "severities", "waivers", "rules"}
	for _, key := range keys {
		names = append(names, key.Name)
	}
	for _, e := range entries {
		at := slices.IndexFunc(keys, func(key Key) bool { return key.Name == e.name })
		switch {
		case e.name == "version", e.name == "rules":
		case e.name == "severities":
			file.Severities, err = doc.severities(e.value)
		case e.name == "waivers":
			file.Waivers, err = doc.waivers(e.value)
		case at >= 0:
			err = file.addSettings(doc, keys[at], e)
		default:
			err = e.unknown(names)
		}
		if err != nil {
			return nil, err
		}
	}
	return file, nil
}

func (f *File) addSettings(doc *document, key Key, e entry) error {
	values := []ast.Node{e.value}
	if key.List {
		values = doc.items(e.value)
	}
	for _, e.value = range values {
		text, err := doc.scalar(e)
		if err != nil {
			return err
		}
		f.Settings = append(f.Settings, Setting{key.Name, text, lineOf(e.value)})
	}
	return nil
}
