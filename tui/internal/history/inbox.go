package history

import (
	"slices"
	"sync"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// An inbox takes what the analyzer makes of a run of events, from several processors at once.
type inbox struct {
	// messages has a place for each of the run, from first on.
	first    analyze.MessageID
	messages []judgedMessage

	lock     sync.Mutex
	findings []arrival // in order for each router
}

type judgedMessage struct {
	session  *analyze.Session
	kind     dissect.MessageType
	links    []byte
	answered []analyze.MessageID
}

// An arrival is a finding, which may be settled later than its message, and may be past the cap.
type arrival struct {
	*analyze.Finding
	late, unlisted bool
}

func (in *inbox) listen(options *analyze.Options) {
	options.OnUnlisted = func(f *analyze.Finding) { in.take(arrival{Finding: f, late: true, unlisted: true}) }
	options.NewObserver = func() analyze.Observer {
		return analyze.Observer{OnMessage: in.takeMessage, OnFinding: func(f *analyze.Finding) { in.take(arrival{Finding: f, late: true}) }}
	}
}

// expect makes room for at most so many messages.
func (in *inbox) expect(first analyze.MessageID, most int) {
	in.first, in.messages, in.findings = first, slices.Grow(in.messages[:0], most)[:most], in.findings[:0]
}

func (in *inbox) message(id analyze.MessageID) *judgedMessage { return &in.messages[id-in.first] }

func (in *inbox) takeMessage(j *analyze.Judged) {
	m := in.message(j.ID)
	m.session, m.kind, m.links, m.answered = j.Session, j.Message.Type, appendLinks(m.links[:0], j), m.answered[:0]
	for _, answer := range j.Answers {
		m.answered = append(m.answered, answer.To.Message)
	}
	for _, f := range j.Findings {
		in.take(arrival{Finding: f})
	}
	for _, f := range j.Unlisted {
		in.take(arrival{Finding: f, unlisted: true})
	}
}

func (in *inbox) take(f arrival) {
	in.lock.Lock()
	defer in.lock.Unlock()
	in.findings = append(in.findings, f)
}
