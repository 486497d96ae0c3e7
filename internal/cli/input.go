package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"text/tabwriter"

	"github.com/pcepdump/pcepdump/internal/input/live"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/readable"
)

const standardInput = "standard input"

// isStandard reports whether a path stands for standard input or output.
func isStandard(path string) bool { return path == "-" }

// prepareInput turns the arguments into the input, and checks that the run
// destroys nothing.
func (in *invocation) prepareInput() error {
	save := in.input.Save
	switch {
	case in.input.Interface != "" && len(in.args) > 0:
		return fmt.Errorf("-i captures live, so %q cannot be read too; choose connections with --port and --host, and put -- before a command", in.args[0])
	case len(in.child) > 0 && in.command.bit != forCheck:
		return fmt.Errorf("only check runs a command, as in: pcepdump check -i %s -- %s", in.input.Interface, in.child[0])
	case save.RotateBytes > 0 && save.Path == "":
		return errors.New("--rotate-size needs -w FILE, which names the files")
	case save.Keep > 0 && save.RotateBytes == 0:
		return errors.New("--rotate-keep needs --rotate-size SIZE, which says when to start a new file")
	case in.has("metrics-routers") && in.metricsAddress == "":
		return errors.New("--metrics-routers needs --metrics-listen ADDRESS, which serves the metrics")
	}
	var piped bool
	for _, path := range expandGlobs(in.args) {
		file := pipeline.File{Name: path}
		switch {
		case path == "":
			return errors.New("a file name is empty; check the shell variable that should hold it")
		case !isStandard(path):
		case piped:
			return errors.New("standard input can be read only once; give - once")
		case isTerminal(os.Stdin):
			return errors.New("standard input is a terminal; pipe a capture in, as in: tcpdump -U -w - tcp port 4189 | pcepdump dump -")
		default:
			file, piped = pipeline.File{Name: standardInput, Reader: os.Stdin}, true
		}
		in.input.Files = append(in.input.Files, file)
	}
	if len(in.input.Files) == 0 && in.input.Interface == "" {
		return howToStart(in.command)
	}
	return in.checkOutputs(expandGlobs(in.args))
}

// expandGlobs does for Windows what other systems' shells have done already.
func expandGlobs(args []string) []string {
	if runtime.GOOS != "windows" {
		return args
	}
	var paths []string
	for _, arg := range args {
		if matches, _ := filepath.Glob(arg); len(matches) > 0 && strings.ContainsAny(arg, "*?") {
			paths = append(paths, matches...)
		} else {
			paths = append(paths, arg)
		}
	}
	return paths
}

func isProgram(name string) bool {
	_, err := exec.LookPath(name)
	return err == nil && !strings.Contains(filepath.Base(name), "cap") // a capture from a Windows share is executable
}

func listInterfaces(in *invocation) error {
	if len(in.args) > 0 || len(in.given) > 1 {
		return errors.New("-D lists the interfaces and does nothing else; give it alone")
	}
	interfaces, err := live.Interfaces()
	if err != nil {
		return err
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, each := range interfaces {
		state := "down"
		if each.Up {
			state = "up"
		}
		var details []string
		if each.Loopback {
			details = append(details, "loopback")
		}
		if each.Description != "" {
			details = append(details, each.Description)
		}
		for _, name := range each.AltNames {
			details = append(details, "also "+name)
		}
		for _, address := range each.Addresses {
			details = append(details, address.String())
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", readable.Escape(each.Name), state, readable.Escape(strings.Join(details, ", ")))
	}
	return errors.Join(table.Flush(), writeText("", text.String()))
}
