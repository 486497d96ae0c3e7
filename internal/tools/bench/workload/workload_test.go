package workload_test

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
)

// A benchmark is worth nothing if its input is not what it says.
func TestWorkloadsHoldWhatTheySay(t *testing.T) {
	type findings map[analyze.RuleID]int
	for _, want := range []struct {
		kind                            workload.Kind
		count, sessions, messages, lsps int
		findings                        findings
	}{
		{workload.Storm, 2000, 100, 2500, 400, findings{}},
		{workload.Policies, 4400, 200, 5400, 800, findings{}},
		{workload.Faulty, 2000, 100, 2500, 400, findings{"report-name-missing": 400}},
		{workload.Churn, 4012, 2, 4012, 0, findings{}},
		{workload.Haystack, 5000, 1, 9, 0, findings{}},
		{workload.LSPs, 500, 1, 509, 500, findings{}},
		{workload.Members, 500, 1, 1008, 1, findings{}},
		{workload.Groups, 500, 1, 1010, 1, findings{}},
		{workload.Unanswered, 600, 1, 610, 1, findings{"update-unanswered": 400, "request-unanswered": 200}},
		{workload.Sessions, 300, 300, 3300, 600, findings{}},
		{workload.Trickle, 10_000, 1, 7, 80, findings{}},
	} {
		t.Run(string(want.kind), func(t *testing.T) {
			var file bytes.Buffer
			if err := workload.Write(&file, want.kind, want.count); err != nil {
				t.Fatal(err)
			}
			result := judge(t, &file)
			lsps, found := 0, findings{}
			for _, s := range result.Sessions {
				lsps += s.Info().LSPs
			}
			for _, f := range result.Findings {
				found[f.Rule.ID] += f.Count
			}
			if len(result.Sessions) != want.sessions || result.Messages != want.messages || lsps != want.lsps || !maps.Equal(found, want.findings) {
				t.Errorf("got %d sessions, %d messages, %d LSPs and findings %v; want %+v", len(result.Sessions), result.Messages, lsps, found, want)
			}
		})
	}
}

func judge(t *testing.T, file io.Reader) analyze.Result {
	t.Helper()
	analyzer := analyze.New(analyze.DefaultOptions())
	_, err := pipeline.Run(t.Context(), pipeline.Input{Files: []pipeline.File{{Name: "workload", Reader: file}}}, func(b *pipeline.Batch) error {
		for i := range b.Events {
			analyzer.Handle(&b.Events[i])
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return analyzer.Result()
}

func TestWriteReportsFailure(t *testing.T) {
	if err := workload.Write(io.Discard, "drizzle", 1); err == nil {
		t.Error("an unknown kind gave no error")
	}
	reader, writer := io.Pipe()
	reader.Close()
	if err := workload.Write(writer, workload.LSPs, 1); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("writing to a closed pipe gave %v", err)
	}
}
