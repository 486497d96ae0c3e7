// Testreport runs a `go test -json` command. It prints what plain `go test`
// would, and then what that leaves out: which tests were skipped, and why.
//
//	testreport [-no-skips] -- go test -json ./...
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

func main() {
	noSkips := flag.Bool("no-skips", false, "fail if a test is skipped for want of anything but data from outside the repository")
	flag.Parse()
	if err := run(flag.Args(), *noSkips); err != nil {
		fmt.Fprintln(os.Stderr, "testreport:", err)
		os.Exit(1)
	}
}

func run(command []string, noSkips bool) error {
	if len(command) == 0 {
		return errors.New("no command; try: testreport -- go test -json ./... ")
	}
	test := exec.Command(command[0], command[1:]...)
	test.Stderr = os.Stderr
	events, err := test.StdoutPipe()
	if err != nil {
		return err
	}
	if err := test.Start(); err != nil {
		return err
	}
	return errors.Join(summarize(events, os.Stdout, noSkips), test.Wait())
}

// An event is a line of `go test -json` (go doc cmd/test2json).
type event struct {
	Action, Package, Test, Output string
}

type testID struct{ pkg, name string }

type report struct {
	out                     io.Writer
	running                 map[testID][]string // the output of each so far
	skips                   map[string][]string // tests by reason
	passed, failed, skipped int
}

var (
	// framing is what -json makes the test binary print, as -v would.
	framing  = regexp.MustCompile(`^(=== [A-Z]+ |\s*--- (PASS|SKIP): |PASS\n|\? )`)
	position = regexp.MustCompile(`^\s*\S+:\d+: `)
	// unavoidable matches reasons that no installation on a CI machine can remove.
	unavoidable = regexp.MustCompile(`shared|other projects'|IANA's`)
)

func summarize(events io.Reader, out io.Writer, noSkips bool) error {
	r := report{out: out, running: map[testID][]string{}, skips: map[string][]string{}}
	lines := bufio.NewReader(events)
	for {
		line, err := lines.ReadBytes('\n')
		var e event
		if json.Unmarshal(line, &e) != nil {
			e = event{Action: "output", Output: string(line)}
		}
		r.add(e)
		if err != nil {
			return r.finish(noSkips)
		}
	}
}

func (r *report) add(e event) {
	id := testID{e.Package, e.Test}
	switch {
	case framing.MatchString(e.Output):
	case e.Test == "":
		fmt.Fprint(r.out, e.Output)
		if e.Action == "fail" {
			r.printUnfinished(e.Package)
		}
	case e.Action == "output":
		r.running[id] = append(r.running[id], e.Output)
	case e.Action == "pass":
		r.passed++
		delete(r.running, id)
	case e.Action == "fail":
		r.failed++
		r.print(id)
	case e.Action == "skip":
		r.skipped++
		reason := "no reason given"
		if output := r.running[id]; len(output) > 0 {
			reason = strings.TrimSpace(position.ReplaceAllString(output[len(output)-1], ""))
		}
		r.skips[reason] = append(r.skips[reason], id.pkg[strings.LastIndex(id.pkg, "/")+1:]+"."+id.name)
		delete(r.running, id)
	}
}

func (r *report) print(id testID) {
	fmt.Fprint(r.out, strings.Join(r.running[id], ""))
	delete(r.running, id)
}

// printUnfinished shows the tests that a crash or a time-out cut off.
func (r *report) printUnfinished(pkg string) {
	for id := range r.running {
		if id.pkg == pkg {
			r.print(id)
		}
	}
}

func (r *report) finish(noSkips bool) (err error) {
	for _, reason := range slices.Sorted(maps.Keys(r.skips)) {
		fmt.Fprintf(r.out, "Skipped: %s\n    %s\n", reason, strings.Join(r.skips[reason], "\n    "))
		if noSkips && !unavoidable.MatchString(reason) {
			err = errors.New("tests were skipped; have .ci/run install what they need")
		}
	}
	fmt.Fprintf(r.out, "%d passed, %d failed, %d skipped\n", r.passed, r.failed, r.skipped)
	return err
}
