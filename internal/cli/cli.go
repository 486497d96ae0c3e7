// Package cli is the pcepdump command. The tables in commands.go and flags.go
// drive the parsing, the help, the configuration file, the man page, the
// completions and the reference in docs/.
//
// A new flag is a field of invocation, a row in flags.go and a transcript in
// cmd/pcepdump/testdata. Then run go generate ./internal/cli.
package cli

//go:generate go run ../tools/gendocs -reference ../../docs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// An ExitCode is how a run ended. As an error, it has already been explained.
type ExitCode int

const (
	exitDone         ExitCode = 0
	exitFailed       ExitCode = 1
	exitTrouble      ExitCode = 2
	exitInconclusive ExitCode = 3
)

func (c ExitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// ExitCodes gives the meaning of each code, by its number.
func ExitCodes() []string {
	return []string{
		exitDone:         "check or test passed; for the other commands, done",
		exitFailed:       "check or test failed, or diff found a change",
		exitTrouble:      "bad usage, input that cannot be read, or output that cannot be written",
		exitInconclusive: "check or test is inconclusive: no PCEP could be judged, no session came up, the input is damaged or a case could not be run. The report says why",
	}
}

// Main runs pcepdump with the process's standard files and signals, and returns
// its exit code. An empty version is taken from the build information.
func Main(args []string, version string) int {
	surviveClosedPipes()
	tuneCollector()
	err := run(context.Background(), args, cmp.Or(version, builtVersion()))
	var code ExitCode
	switch {
	case err == nil:
	case errors.As(err, &code):
	case isClosedPipe(err):
	default:
		remark(err.Error())
		code = exitTrouble
	}
	return int(code)
}

func run(ctx context.Context, args []string, version string) error {
	in, err := parse(args)
	if err != nil {
		return err
	}
	in.version = version
	switch {
	case in.help:
		return writeText("", helpText(in.command))
	case in.showVersion:
		return runVersion(ctx, in)
	case in.listInterfaces:
		return listInterfaces(in)
	}
	return in.command.run(ctx, in)
}

func builtVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return strings.TrimPrefix(info.Main.Version, "v")
	}
	return "devel"
}

func runVersion(_ context.Context, in *invocation) error {
	return writeText("", "pcepdump "+in.version+"\n")
}

// remark writes to standard error. File names and errors can hold anything, so
// it escapes them.
func remark(text string) {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = readable.Escape(lines[i])
	}
	fmt.Fprintln(os.Stderr, "pcepdump:", strings.Join(lines, "\n"))
}
