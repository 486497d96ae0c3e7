package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
)

// A cost is the median wall time of a job's runs, and their highest peak memory.
type cost struct {
	time time.Duration
	miB  float64
}

func (b *bench) scaled(count int) int { return max(1, int(float64(count)*b.scale)) }

// measure runs the jobs by turns, so that a noisy moment falls on all alike.
func (b *bench) measure(jobs ...job) ([]cost, error) {
	costs, times := make([]cost, len(jobs)), make([][]time.Duration, len(jobs))
	for range b.runs {
		for i, j := range jobs {
			once, err := b.runOnce(j)
			if err != nil {
				return nil, err
			}
			times[i], costs[i].miB = append(times[i], once.time), max(costs[i].miB, once.miB)
		}
	}
	for i := range costs {
		slices.Sort(times[i])
		costs[i].time = times[i][b.runs/2]
	}
	return costs, nil
}

func (b *bench) runOnce(j job) (cost, error) {
	path, err := b.workloadFile(j)
	if err != nil {
		return cost{}, err
	}
	args := slices.Clone(j.command)
	args[slices.Index(args, file)] = path
	if args[0] == ours {
		args[0] = b.binary
	}
	var stderr bytes.Buffer
	cmd := exec.Command(args[0], args[1:]...) // its output goes to the null device
	cmd.Stderr = &stderr
	start := time.Now()
	err = cmd.Run()
	elapsed := time.Since(start)
	if cmd.ProcessState == nil {
		return cost{}, err
	}

	// A run with the wrong verdict did other work than the row says.
	want := 0
	if j.kind == workload.Faulty {
		want = 1
	}
	if got := cmd.ProcessState.ExitCode(); got != want {
		return cost{}, fmt.Errorf("%v exited with %d, not %d: %s", cmd, got, want, bytes.TrimSpace(stderr.Bytes()))
	}
	return cost{elapsed, peakMiB(cmd.ProcessState)}, nil
}

// workloadFile returns the path of a job's input, and makes the file if need be.
func (b *bench) workloadFile(j job) (string, error) {
	count := strconv.Itoa(b.scaled(j.count))
	path := filepath.Join(b.folder, string(j.kind)+"-"+count+".pcap")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(b.folder, 0o755); err != nil {
		return "", err
	}
	partial, err := os.Create(path + ".partial")
	if err != nil {
		return "", err
	}
	// Another process writes it, as Linux starts a child's peak memory at its parent's.
	cmd := exec.Command(self, "write", string(j.kind), count)
	cmd.Stdout, cmd.Stderr = partial, os.Stderr
	if err := errors.Join(cmd.Run(), partial.Sync(), partial.Close()); err != nil {
		return "", fmt.Errorf("writing %s: %w", path, err)
	}
	return path, os.Rename(partial.Name(), path)
}
