package main

import (
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
)

const million = 1_000_000

// In a job's arguments, these stand for the binary under test and the workload's path.
const (
	ours = "pcepdump"
	file = "FILE"
)

// A job is one command on one workload.
type job struct {
	command []string
	kind    workload.Kind
	count   int
}

func check(kind workload.Kind, count int) job { return job{[]string{ours, "check", file}, kind, count} }

// A comparison is pcepdump beside another command, and what it is held to.
type comparison struct {
	name   string
	ours   job
	beside []string // on the same workload, unless besideKind is set
	// besideKind is the workload of the other command.
	besideKind workload.Kind
	// The targets, which apply at full scale; 0 for none.
	minSpeedup, maxTimeRatio, maxMiB float64
}

func comparisons() []comparison {
	tshark := func(args ...string) []string { return append([]string{"tshark", "-r", file, "-n"}, args...) }
	dump := func(args ...string) job {
		return job{slices.Concat([]string{ours, "dump"}, args, []string{file}), workload.Storm, million / 10}
	}
	return []comparison{
		{name: "storm", ours: check(workload.Storm, million), beside: tshark("-q", "-z", "expert"), minSpeedup: 12, maxMiB: 180},
		{name: "haystack", ours: check(workload.Haystack, million), beside: []string{"tcpdump", "-r", file, "-w", "-", "tcp port 4189"}, maxTimeRatio: 1},
		{name: "json", ours: dump("--format", "json"), beside: tshark("-Y", "pcep", "-T", "ek", "-J", "pcep"), minSpeedup: 20},
		{name: "tree", ours: dump("-v"), beside: tshark("-Y", "pcep", "-O", "pcep"), minSpeedup: 14},
		{name: "faulty", ours: check(workload.Faulty, million), beside: []string{ours, "check", file}, besideKind: workload.Storm, maxTimeRatio: 1.5},
		{name: "policies", ours: check(workload.Policies, million), beside: []string{ours, "check", file}, besideKind: workload.Storm, maxTimeRatio: 1},
		{name: "churn", ours: check(workload.Churn, million), maxMiB: 48},
	}
}

// maxGrowth is how much longer ten times the input may take.
const maxGrowth = 12

// shapes are each run at this count and at a tenth of it.
func shapes() []job {
	return []job{
		check(workload.LSPs, 100_000),
		check(workload.Members, 100_000),
		check(workload.Groups, 100_000),
		check(workload.Unanswered, 100_000),
		check(workload.Sessions, 10_000),
		check(workload.Trickle, million),
	}
}

func rowNames() string {
	var names []string
	for _, c := range comparisons() {
		names = append(names, c.name)
	}
	for _, s := range shapes() {
		names = append(names, string(s.kind))
	}
	return strings.Join(names, ", ")
}

func (b *bench) picked() ([]comparison, []job) {
	return slices.DeleteFunc(comparisons(), func(c comparison) bool { return !b.rows.MatchString(c.name) }),
		slices.DeleteFunc(shapes(), func(s job) bool { return !b.rows.MatchString(string(s.kind)) })
}
