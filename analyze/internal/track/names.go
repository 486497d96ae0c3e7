package track

import (
	"fmt"
	"strconv"

	"github.com/pcepdump/pcepdump/dissect"
)

// A Label names an LSP.
type Label struct {
	ID   dissect.PLSPID
	Name string
	// Steering is nil for an LSP that has none.
	Steering *Steering
}

func (l Label) String() string {
	switch {
	case l.Name != "":
		return Quoted(l.Name)
	case l.ID != 0:
		return fmt.Sprintf("PLSP-ID %d", l.ID)
	}
	return "an unnamed LSP"
}

// Quoted makes text from the wire safe to show, and keeps it short.
func Quoted(text string) string {
	const longest = 120
	if len(text) > longest {
		return strconv.Quote(text[:longest]) + "…"
	}
	return strconv.Quote(text)
}

// Kind is what an entry of a message does.
type Kind uint8

// The kinds. From Update on they are requests.
const (
	Other Kind = iota
	Report
	Marker    // of the end of the synchronization
	pathReply // only in a Title: the entry itself is Other
	Update
	SyncTrigger    // RFC 8232
	ControlRequest // for the delegation (RFC 8741)
	Instantiation
	Reclamation // of an orphan
	Deletion
	UnclearRequest // too little is there to tell, or it follows another RFC's procedures
	PathRequest
)

// IsRequest reports that such an entry awaits an answer.
func (k Kind) IsRequest() bool { return k >= Update }

// ChangesLSP reports that such a request would create, change, take over or delete an LSP.
func (k Kind) ChangesLSP() bool {
	return k == Update || k == Instantiation || k == Reclamation || k == Deletion
}

var kindNames = [...]struct{ noun, preposition string }{
	Other:          {"message", "for"},
	Report:         {"report", "of"},
	Marker:         {"end-of-sync marker", ""},
	pathReply:      {"path reply", "for"},
	Update:         {"update", "of"},
	SyncTrigger:    {"synchronization trigger", "for"},
	ControlRequest: {"request", "for"},
	Instantiation:  {"instantiation", "of"},
	Reclamation:    {"request", "for"},
	Deletion:       {"deletion", "of"},
	UnclearRequest: {"request", "for"},
	PathRequest:    {"path request", "for"},
}

// A Title names an entry and its LSP: `the report of "gold"`.
type Title struct {
	kind  Kind
	label Label
}

func (t Title) String() string {
	name := kindNames[t.kind]
	if t.label == (Label{}) || name.preposition == "" {
		return "the " + name.noun
	}
	return "the " + name.noun + " " + name.preposition + " " + t.label.String()
}
