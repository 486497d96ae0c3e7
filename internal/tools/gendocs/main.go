// Gendocs writes documentation from the tables of commands, flags and rules.
//
//	gendocs DIR              the man pages, and the bash, zsh and fish completions
//	gendocs -reference DOCS  rules.md, and the generated part of commands.md
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "gendocs:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	switch {
	case len(args) == 2 && args[0] == "-reference":
		files, err := reference(args[1])
		if err != nil {
			return err
		}
		return write(args[1], files)
	case len(args) == 1 && args[0] != "-reference":
		files := manPages()
		files["pcepdump.bash"], files["_pcepdump"], files["pcepdump.fish"] = bashCompletion(), zshCompletion(), fishCompletion()
		return write(args[0], files)
	}
	return errors.New("usage: gendocs [-reference] DIR")
}

func write(folder string, files map[string]string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// A page gathers lines of text.
type page []byte

func (p *page) line(format string, args ...any) { *p = append(fmt.Appendf(*p, format, args...), '\n') }
