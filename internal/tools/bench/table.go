package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
)

func (b *bench) describeMachine(w io.Writer) {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if model := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); model != nil {
		processor = string(model[1])
	}
	fmt.Fprintf(w, "- %s, %d cores, %s/%s, %s\n", processor, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
	for _, tool := range []string{b.binary, "tshark", "tcpdump"} {
		version := tool + " is not installed"
		if out, err := exec.Command(tool, "--version").Output(); err == nil {
			version, _, _ = strings.Cut(string(out), "\n")
		}
		fmt.Fprintf(w, "- %s\n", version)
	}
	fmt.Fprintf(w, "- Wall time is the median of %d runs, with output discarded; memory is the peak resident set\n", b.runs)
}

func (b *bench) compareAll(w io.Writer, rows []comparison) error {
	if len(rows) > 0 {
		printHeader(w, "Command", "Workload", "Time", "Memory", "Beside", "Its time", "Its memory", "Ratio", "Target")
	}
	var failures error
	for _, c := range rows {
		failures = errors.Join(failures, b.compare(w, c))
	}
	return failures
}

func (b *bench) compare(w io.Writer, c comparison) error {
	jobs := []job{c.ours}
	if c.beside != nil {
		jobs = append(jobs, job{c.beside, c.ours.kind, c.ours.count})
		if c.besideKind != "" {
			jobs[1].kind = c.besideKind
		}
	}
	costs, err := b.measure(jobs...)
	if err != nil {
		return fmt.Errorf("%s: %w", c.name, err)
	}

	other, targets := make([]string, 4), []string(nil)
	if c.beside != nil {
		ratio := costs[0].time.Seconds() / costs[1].time.Seconds()
		other = []string{jobs[1].String(), costs[1].seconds(), costs[1].memory(), fmt.Sprintf("%.2f× its time", ratio)}
		if c.besideKind != "" {
			other[0] += " on " + string(c.besideKind)
		}
		if c.minSpeedup > 0 {
			other[3] = fmt.Sprintf("%.1f× as fast", 1/ratio)
			targets = append(targets, b.target("%g× as fast", c.minSpeedup, 1/ratio >= c.minSpeedup))
		} else {
			targets = append(targets, b.target("%g× its time", c.maxTimeRatio, ratio <= c.maxTimeRatio))
		}
	}
	if c.maxMiB > 0 && costs[0].miB > 0 {
		targets = append(targets, b.target("%g MiB", c.maxMiB, costs[0].miB <= c.maxMiB))
	}
	printRow(w, c.ours.String(), fmt.Sprint(c.ours.kind, ", ", b.scaled(c.ours.count)), costs[0].seconds(), costs[0].memory(),
		strings.Join(other, " | "), strings.Join(targets, "; "))
	return nil
}

func (b *bench) growAll(w io.Writer, rows []job) error {
	if len(rows) > 0 {
		printHeader(w, "Shape", "Count", "Time", "Memory", "Time at a tenth", "Memory at a tenth", "Growth", "Target")
	}
	var failures error
	for _, full := range rows {
		costs, err := b.measure(full, job{full.command, full.kind, full.count / 10})
		if err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s: %w", full.kind, err))
			continue
		}
		growth := costs[0].time.Seconds() / costs[1].time.Seconds()
		printRow(w, string(full.kind), fmt.Sprint(b.scaled(full.count)), costs[0].seconds(), costs[0].memory(), costs[1].seconds(), costs[1].memory(),
			fmt.Sprintf("%.1f×", growth), b.target("%g×", maxGrowth, growth <= maxGrowth))
	}
	return failures
}

// target says whether a limit was met, at the scale that it was set for.
func (b *bench) target(format string, limit float64, met bool) string {
	text := fmt.Sprintf(format, limit)
	switch {
	case b.scale != 1:
		return text + " at full scale"
	case met:
		return text + ": met"
	}
	return text + ": **missed**"
}

// String returns the command without its input, as Markdown code.
func (j job) String() string {
	words := strings.Join(j.command, " ")
	return "`" + strings.NewReplacer(" -r "+file, "", " "+file, "").Replace(words) + "`"
}

func (c cost) seconds() string { return fmt.Sprintf("%.3f s", c.time.Seconds()) }

func (c cost) memory() string {
	if c.miB == 0 {
		return "unknown"
	}
	return fmt.Sprintf("%.0f MiB", c.miB)
}

func printHeader(w io.Writer, titles ...string) {
	fmt.Fprintln(w)
	printRow(w, titles...)
	fmt.Fprintln(w, strings.Repeat("|---", len(titles))+"|")
}

func printRow(w io.Writer, cells ...string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }
