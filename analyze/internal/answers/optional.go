package answers

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// liesInOptionalObject reports a fault in an object that its receiver is free to ignore.
func liesInOptionalObject(e *track.Entry, fault *judge.Finding) bool {
	const associationError = 26
	if len(fault.Expected) == 0 || !judge.PCErr(associationError, 0).Cover(fault.Expected[0]) {
		h := e.ObjectAt(fault.Span)
		return h != nil && e.IsOptional(h)
	}
	// A clash in a group may be shown at the LSP's identifiers.
	return e.Has(dissect.ClassAssociation) && !slices.ContainsFunc(e.Objects, func(o dissect.Object) bool {
		return o.Header().Class == dissect.ClassAssociation && !e.IsOptional(o.Header())
	})
}

// liesInParametersOfTrigger reports a fault in what follows the flags of a synchronization trigger,
// which the PCC must ignore (RFC 8232 §5.2, §6.2).
func liesInParametersOfTrigger(d *track.Done, fault *judge.Finding) bool {
	const headerAndFlags = 8
	return d.Request != nil && d.Request.Kind == track.SyncTrigger && fault.Span.Offset >= dissect.FindObject[*dissect.LSP](d.Objects).Offset+headerAndFlags
}
