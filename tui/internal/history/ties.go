package history

import "github.com/pcepdump/pcepdump/internal/backstage"

// ties joins connections into companies. A local event affects only its own company,
// which is mostly one router.
type ties struct {
	// all says that there is only one company.
	all     bool
	first   map[backstage.Tie]*connection
	scratch []backstage.Tie
}

func (t *ties) tieAll() { *t = ties{all: true} }

// note joins a connection to those that have had a tie which it has now.
func (t *ties) note(c *connection, analyzer backstage.Analyzer) {
	if t.all {
		return
	}
	if t.first == nil {
		t.first = map[backstage.Tie]*connection{}
	}
	t.scratch = analyzer.AppendTies(t.scratch[:0], c.ID)
	for _, tie := range t.scratch {
		if first := t.first[tie]; first == nil {
			t.first[tie] = c
		} else if ours, theirs := t.company(c), t.company(first); ours != theirs {
			ours.tiedTo = theirs
		}
	}
}

// company returns the same for each connection of a company.
func (t *ties) company(c *connection) *connection {
	if t.all {
		return nil
	}
	head := c
	for head.tiedTo != nil {
		head = head.tiedTo
	}
	if c != head {
		c.tiedTo = head
	}
	return head
}
