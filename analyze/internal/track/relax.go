package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// Relaxed is a stateful entry whose P and I flags count, since both Opens have the R flag (RFC 9753).
type Relaxed struct{ *StatefulEntry }

// PerhapsRelaxed is one for which the capture does not show whether they do.
type PerhapsRelaxed struct{ *StatefulEntry }

func (t *Tracker) publishRelaxed(e *StatefulEntry) {
	if e.Session.Agreed.Relax != Yes {
		PublishFrom(&t.outlets.perhapsRelaxed, &t.Bus, PerhapsRelaxed{e})
		return
	}
	e.form.note(WithEveryPFlag, !slices.ContainsFunc(e.Objects, func(object dissect.Object) bool { return !object.Header().Process }))
	PublishFrom(&t.outlets.relaxed, &t.Bus, Relaxed{e})
}
