// Package story tells what happened to one LSP, policy or router, and why it stands as
// it does. It judges nothing, and keeps the history of its subject alone.
package story

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
)

// Kind is what a Story is about.
type Kind string

// The kinds.
const (
	OfLSP    Kind = "lsp"
	OfPolicy Kind = "policy"
	OfRouter Kind = "router"
	OfPCE    Kind = "pce"
)

// A Story has its conclusion first. Text from the wire is quoted and escaped in it.
type Story struct {
	Kind Kind
	// Router is nil in the story of a PCE.
	Router *analyze.Router
	// Headline says in a sentence how the subject stands, and Conclusion why.
	Headline   string
	Conclusion []string
	Steps      []Step
}

// A Step is one line of a timeline.
type Step struct {
	analyze.Place
	// Session has the ID 0 for a connection that carried no PCEP.
	Session *analyze.Session
	Text    string
	// Finding is set if the step is one.
	Finding *analyze.Finding

	// lsp names its LSP where a timeline has several, and gist is what it has in common
	// with the steps that may be folded into it. A router's timeline has only those with a gist.
	lsp, gist string
}

// nameLSP makes the text fit a timeline of several LSPs.
func (s *Step) nameLSP() {
	if rest, isAboutIt := strings.CutPrefix(s.Text, "It "); isAboutIt {
		s.Text = s.lsp + " " + rest
	} else {
		s.Text = s.lsp + ": " + s.Text
	}
}

func sortSteps(steps []Step) {
	slices.SortStableFunc(steps, func(a, b Step) int {
		return cmp.Or(cmp.Compare(a.Frame.File, b.Frame.File), cmp.Compare(a.Frame.Number, b.Frame.Number))
	})
}
