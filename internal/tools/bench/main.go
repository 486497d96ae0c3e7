// Bench times pcepdump beside tshark and tcpdump, and prints Markdown tables.
//
//	go run ./internal/tools/bench -rows 'storm|lsps' -scale 0.1
//	go run ./internal/tools/bench write storm 1000000 > storm.pcap
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"

	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
)

// A bench is the settings of one run.
type bench struct {
	binary string
	folder string
	rows   *regexp.Regexp
	scale  float64
	runs   int
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	var b bench
	flag.StringVar(&b.binary, "binary", "bin/pcepdump", "the pcepdump to measure")
	flag.StringVar(&b.folder, "workloads", ".cache/workloads", "the `folder` of KIND-COUNT.pcap files; those that it lacks are made")
	flag.Float64Var(&b.scale, "scale", 1, "multiplies the size of every workload")
	flag.IntVar(&b.runs, "runs", 3, "how often to run each command; the median counts")
	rows := flag.String("rows", "", "a `regexp` that picks rows: "+rowNames())
	flag.Parse()

	switch {
	case flag.Arg(0) == "write" && flag.NArg() == 3:
		count, err := strconv.Atoi(flag.Arg(2))
		if err != nil {
			return fmt.Errorf("the count %q is not a whole number", flag.Arg(2))
		}
		return workload.Write(os.Stdout, workload.Kind(flag.Arg(1)), count)
	case flag.NArg() > 0:
		return errors.New("usage: bench [FLAGS], or bench write KIND COUNT")
	case b.runs < 1 || b.scale <= 0:
		return errors.New("-runs and -scale must be above 0")
	}
	var err error
	if b.rows, err = regexp.Compile("^(" + *rows + ")"); err != nil {
		return fmt.Errorf("-rows: %w", err)
	}
	return b.report(os.Stdout)
}

func (b *bench) report(w io.Writer) error {
	comparisons, shapes := b.picked()
	if len(comparisons)+len(shapes) == 0 {
		return fmt.Errorf("-rows picks nothing: choose from %s", rowNames())
	}
	if _, err := os.Stat(b.binary); err != nil {
		return fmt.Errorf("%w: run make build, or give -binary", err)
	}
	b.describeMachine(w)
	return errors.Join(b.compareAll(w, comparisons), b.growAll(w, shapes))
}
