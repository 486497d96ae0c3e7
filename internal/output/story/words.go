package story

import (
	"fmt"
	"strconv"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// arrow parts the hops of a path.
const arrow = " > "

func title(name string, id dissect.PLSPID) string {
	switch {
	case name != "":
		return strconv.Quote(name)
	case id == 0:
		return "An LSP with no name"
	}
	return fmt.Sprint("PLSP-ID ", id)
}

func seconds(d time.Duration) string {
	if d >= 2*time.Minute {
		return d.Round(time.Second).String()
	}
	return strconv.FormatFloat(d.Round(time.Second/10).Seconds(), 'f', -1, 64) + " s"
}

// A teller has what the sentences of all stories need.
type teller struct {
	*Recorder
	files []string
}

// when returns "10:00:00.000 (frame 20)", or "frame 20" where there is no time.
func (t *teller) when(p analyze.Place) string {
	if !present.HasTime(p.Time) {
		return present.Frame(p.Frame, t.files)
	}
	return present.Clock(p.Time) + " " + t.at(p)
}

func (t *teller) at(p analyze.Place) string { return "(" + present.Frame(p.Frame, t.files) + ")" }

// standing says in a few words how an LSP stands: "is down".
func standing(l *analyze.RouterLSP) string {
	switch l.Failure {
	case analyze.Refused:
		return "was refused"
	case analyze.NoPath:
		return "got no path"
	case analyze.Unanswered:
		return "was asked for, with no answer"
	}
	if c := candidateOf(l.Steering); c != nil && c.Dropping {
		return "is invalid, and drops its traffic"
	}
	return "is " + l.State.String()
}

// cause gives the reason with its frame, or says that there is none.
func (t *teller) cause(l *analyze.RouterLSP) string {
	switch {
	case l.Reason != "":
		return l.Reason + " " + t.at(l.ReasonAt)
	case l.State == dissect.StateGoingUp:
		return "the router has not reported it up, and the capture holds no cause"
	}
	return "the capture holds no cause"
}
