// Genregistry writes package dissect's name tables from IANA's registries. It
// runs under go generate, which docs/extending.md describes.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	pcep := flag.String("pcep", "", "IANA's PCEP registry, as XML")
	rsvp := flag.String("rsvp", "", "IANA's RSVP parameters, as text")
	flag.Parse()
	if *pcep == "" && *rsvp == "" {
		fmt.Fprintln(os.Stderr, "genregistry: name tables left as they are; to renew them, set PCEP_REGISTRY or RSVP_REGISTRY to the registry's file")
	}
	if err := run(*pcep, *rsvp, "."); err != nil {
		fmt.Fprintln(os.Stderr, "genregistry:", err)
		os.Exit(1)
	}
}

// run writes into dir the files of each registry whose path is not empty.
func run(pcepPath, rsvpPath, dir string) error {
	for _, source := range []struct {
		path  string
		parse func([]byte) ([]file, error)
	}{{pcepPath, parsePCEP}, {rsvpPath, parseRSVP}} {
		if source.path == "" {
			continue
		}
		data, err := os.ReadFile(source.path)
		if err != nil {
			return fmt.Errorf("%w (give an absolute path: go generate runs in the package's directory)", err)
		}
		files, err := source.parse(data)
		if err != nil {
			return fmt.Errorf("%s: %w", source.path, err)
		}
		for _, f := range files {
			text, err := f.render()
			if err != nil {
				return err
			}
			if err := os.WriteFile(filepath.Join(dir, f.name), text, 0o644); err != nil {
				return err
			}
		}
	}
	return nil
}
