package analyze_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestObserversSeeWhatTheCallbacksSee(t *testing.T) {
	events := workloadEvents(t, "faulty", 3000)
	const message, finding = "message %d of %d fields and %d findings; ", "finding %s; "
	want, got := make([]string, len(events)), make([]string, len(events))

	options, current := analyze.DefaultOptions(), 0
	var decoder dissect.Decoder
	options.OnMessage = func(j *analyze.Judged) {
		_, fields := decoder.DecodeFields(j.Event.Data)
		want[current] += fmt.Sprintf(message, j.ID, len(fields), len(j.Findings))
	}
	options.OnFinding = func(f *analyze.Finding) { want[current] += fmt.Sprintf(finding, f.Text) }
	for inTurn := analyze.New(options); current < len(events); current++ {
		inTurn.Handle(&events[current])
	}

	options = analyze.DefaultOptions()
	options.RecordFields = true
	options.NewObserver = func() analyze.Observer {
		seen := ""
		return analyze.Observer{
			OnMessage: func(j *analyze.Judged) { seen += fmt.Sprintf(message, j.ID, len(j.Fields), len(j.Findings)) },
			OnFinding: func(f *analyze.Finding) { seen += fmt.Sprintf(finding, f.Text) },
			OnHandled: func(index int, _ *reassembly.Event) { got[index], seen = seen, "" },
		}
	}
	analyze.New(options).HandleAll(events)
	if !slices.Equal(got, want) {
		t.Error("the observers saw something else")
	}
}
