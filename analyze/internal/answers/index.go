package answers

import (
	"cmp"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// An index finds the fault that a PCErr without an ID answers, in a time that does
// not grow with the number of a speaker's open faults.
type index struct {
	// owed and permitted queue the exchanges by the codes that answer them.
	owed, permitted map[dissect.ErrorCode]*queue
	// unheld queues those that are owed a PCErr and hold no wrong one.
	unheld queue
	// unusable queues those that any PCErr answers.
	unusable queue
}

func indexOf(offender *track.Speaker) *index { return track.Note[index](&offender.Notes) }

func (i *index) add(o *Owed) {
	if i.owed == nil {
		i.owed, i.permitted = map[dissect.ErrorCode]*queue{}, map[dissect.ErrorCode]*queue{}
	}
	owed := len(o.Codes())
	for n, code := range o.permitted() {
		byCode := i.permitted
		if n < owed {
			byCode = i.owed
		}
		if byCode[code] == nil {
			byCode[code] = new(queue)
		}
		byCode[code].push(o)
	}
	if owed > 0 {
		i.unheld.push(o)
	}
}

// expecting returns an exchange that the code answers: one about the LSP that the
// PCErr names, or else the oldest that has surely had no answer, and one that is
// owed it before one that is not.
func (i *index) expecting(sent dissect.ErrorCode, pcerr *PCErr) *track.Exchange {
	const searched = 64
	for _, byCode := range [...]map[dissect.ErrorCode]*queue{i.owed, i.permitted} {
		candidates := cmp.Or(byCode[sent], byCode[judge.Code(sent.Type, 0)])
		if candidates == nil || candidates.first() == nil {
			continue
		}
		var best *track.Exchange
		for _, o := range (*candidates)[:min(searched, len(*candidates))] {
			switch x := o.x; {
			case !x.Waiting(), pcerr.NamesRequest() && x.Kind.IsRequest() && x.ID() != 0: // it names another
			case pcerr.LSP != 0 && x.Label.ID == pcerr.LSP:
				return x
			case best == nil, !best.AnswerWouldShow() && x.AnswerWouldShow():
				best = x
			}
		}
		if best != nil {
			return best
		}
	}
	return nil
}

func (i *index) oldestUnheld() *Owed {
	for i.unheld.first() != nil && i.unheld[0].held != nil {
		i.unheld.pop()
	}
	return i.unheld.first()
}

// A queue is in the order of sending. Exchanges that wait no more are dropped when
// they reach its front.
type queue []*Owed

func (q *queue) push(o *Owed) {
	q.first()
	*q = append(*q, o)
}

func (q *queue) pop() { (*q)[0], *q = nil, (*q)[1:] }

// first returns the oldest that is waiting, or nil.
func (q *queue) first() *Owed {
	for ; len(*q) > 0; q.pop() {
		if o := (*q)[0]; o.x.Waiting() {
			return o
		}
	}
	return nil
}
