// Command simulate writes the capture and the log of a simulated network.
//
//	go run ./internal/tools/simulate -seed 7 -view late /tmp/runs
//
// writes /tmp/runs/7-late.pcap and /tmp/runs/7-late.log.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/internal/tester/simulation"
)

func main() {
	seed := flag.Uint64("seed", 1, "the first seed")
	count := flag.Uint64("count", 1, "how many seeds, for a folder")
	view := flag.String("view", string(simulation.Whole), fmt.Sprint("what the capture has, one of ", simulation.Views))
	injection := flag.String("inject", "", fmt.Sprint("a fault to end with, one of ", simulation.Injections()))
	flag.Parse()
	target := flag.Arg(0)
	toFile := strings.HasSuffix(target, ".pcap")
	if flag.NArg() != 1 || toFile && *count != 1 || !slices.Contains(simulation.Views, simulation.View(*view)) {
		fmt.Fprintln(os.Stderr, "usage: simulate [flags] FILE.pcap|FOLDER")
		flag.PrintDefaults()
		os.Exit(2)
	}
	for i := range *count {
		stem := strings.TrimSuffix(target, ".pcap")
		if !toFile {
			stem = filepath.Join(target, strings.TrimSuffix(fmt.Sprintf("%d-%s-%s", *seed+i, *view, *injection), "-"))
		}
		if err := write(stem, *seed+i, simulation.View(*view), *injection); err != nil {
			fmt.Fprintln(os.Stderr, "simulate:", err)
			os.Exit(1)
		}
	}
}

func write(stem string, seed uint64, view simulation.View, injection string) (err error) {
	var run *simulation.Run
	if injection == "" {
		run = simulation.Lawful(seed)
	} else if run, err = simulation.Faulty(seed, injection); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(stem), 0o755); err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(stem+".pcap", run.Capture(view).Pcap(), 0o644),
		os.WriteFile(stem+".log", []byte(run.Log(view).String()), 0o644))
}
