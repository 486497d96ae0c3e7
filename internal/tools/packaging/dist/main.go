// Dist builds the release into dist/: an archive for each system, Linux
// packages, and checksums. Run it through `make dist`.
//
//	dist VERSION 'SYSTEM/ARCH...' [NFPM-COMMAND...]
//
// Without nfpm it builds no RPM.
package main

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	output = "dist"
	// stage holds the program and the generated files.
	stage = "dist/stage"
)

type release struct {
	version string
	nfpm    []string
	time    time.Time // of every file, so that one commit gives the same bytes
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) < 2 {
		return errors.New("give a version and the targets, as `make dist` does")
	}
	r := release{version: strings.TrimPrefix(args[0], "v"), nfpm: args[2:], time: commitTime()}
	if err := cmp.Or(os.RemoveAll(output), os.MkdirAll(stage, 0o755)); err != nil {
		return err
	}
	if err := command(nil, "go", "run", "./internal/tools/gendocs", stage); err != nil {
		return err
	}
	for target := range strings.FieldsSeq(args[1]) {
		system, arch, found := strings.Cut(target, "/")
		if !found {
			return fmt.Errorf("%q is not a target such as linux/amd64", target)
		}
		if err := r.build(system, arch); err != nil {
			return err
		}
	}
	if err := os.RemoveAll(stage); err != nil {
		return err
	}
	return writeChecksums()
}

func (r release) build(system, arch string) error {
	fmt.Println("building for", system, arch)
	program := stage + "/pcepdump"
	if system == "windows" {
		program += ".exe"
	}
	if err := command([]string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch}, "go", "build", "-trimpath",
		"-ldflags=-s -w -X main.version="+r.version, "-o", program, "./cmd/pcepdump"); err != nil {
		return err
	}
	return r.pack(system, arch, program)
}

func (r release) pack(system, arch, program string) error {
	files, err := gather(system, program)
	if err != nil {
		return err
	}
	name := strings.Join([]string{"pcepdump", r.version, system, arch}, "_")
	if err := r.archive(name, system, files); err != nil || system != "linux" {
		return err
	}
	if err := r.deb(arch, files); err != nil || len(r.nfpm) == 0 {
		return err
	}
	return r.rpm(arch, files)
}

func command(environment []string, args ...string) error {
	c := exec.Command(args[0], args[1:]...)
	c.Env, c.Stdout, c.Stderr = append(os.Environ(), environment...), os.Stdout, os.Stderr
	if err := c.Run(); err != nil {
		return fmt.Errorf("%s: %w", strings.Join(args, " "), err)
	}
	return nil
}

func commitTime() time.Time {
	text, _ := exec.Command("git", "log", "-1", "--format=%ct").Output()
	seconds, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
	if err != nil {
		return time.Now() // not a clone
	}
	return time.Unix(seconds, 0).UTC()
}

func writeChecksums() error {
	entries, err := os.ReadDir(output)
	if err != nil {
		return err
	}
	var sums []byte
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(output, entry.Name()))
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), entry.Name())
	}
	return os.WriteFile(filepath.Join(output, "SHA256SUMS"), sums, 0o644)
}
