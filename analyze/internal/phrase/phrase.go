// Package phrase holds the turns of speech that the findings of several documents share.
package phrase

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// shortNames trims what the finding around a registered name says already.
var shortNames = strings.NewReplacer(" for Path Protection Association", "", "End points", "endpoints")

// Codes gives PCErr codes with their names: "26/10 (Attempt to add another…)".
func Codes(codes ...dissect.ErrorCode) string { return spelled(codes, " and ") }

// AnyCode is Codes for alternatives.
func AnyCode(codes []dissect.ErrorCode) string { return spelled(codes, " or ") }

func spelled(codes []dissect.ErrorCode, conjunction string) string {
	var parts []string
	for _, code := range codes {
		name := "unassigned"
		if code.Assigned() {
			name = shortNames.Replace(code.Name())
		}
		parts = append(parts, fmt.Sprintf("%s (%s)", code, name))
	}
	return strings.Join(parts, conjunction)
}

// List joins values with a separator, and cuts a long list short.
func List[T any](values []T, separator string) string {
	const most = 16
	var parts []string
	for _, value := range values[:min(most, len(values))] {
		parts = append(parts, fmt.Sprint(value))
	}
	if len(values) > most {
		parts = append(parts, "…")
	}
	return strings.Join(parts, separator)
}

// Hops gives a path: "10.0.0.1 → 10.0.0.2", one label as "label 16009", and a stack as "16002 16009".
func Hops(hops []dissect.Subobject) string {
	var stack []uint32
	for _, hop := range hops {
		if sr, ok := hop.(*dissect.SRHop); ok && sr.MPLS && !sr.NoSID {
			stack = append(stack, sr.Label())
		}
	}
	switch {
	case len(hops) == 0:
		return "an empty ERO"
	case len(hops) > 1 && len(stack) == len(hops):
		return List(stack, " ")
	}
	return List(hops, " → ")
}

// Seconds gives a time to a tenth: "1.5 s".
func Seconds(d time.Duration) string {
	return strconv.FormatFloat(d.Round(100*time.Millisecond).Seconds(), 'f', -1, 64) + " s"
}

// Bandwidth gives a rate as the field tree does: "8 Mbit/s".
func Bandwidth(bytesPerSecond float32) string {
	field := dissect.Field{Kind: dissect.FloatField, Unit: dissect.BytesPerSecond, Float: bytesPerSecond}
	return string(field.AppendValue(nil))
}

// DraftHint points to the profile under which a finding would not stand, if it applies.
func DraftHint(applies bool, what string) string {
	if !applies {
		return ""
	}
	return what + "; --profile draft follows those drafts."
}

// SwappedID points out an ID that would be known in the other byte order, or returns "".
func SwappedID(id uint32, known *track.IDSet) string {
	if swapped := bits.ReverseBytes32(id); known.Has(swapped) {
		return fmt.Sprintf("With its bytes swapped it is %d, an ID that was used.", swapped)
	}
	return ""
}

// WhyAbsent returns the evidence that the LSP of a request is not on the PCC.
func WhyAbsent(r *track.Requested) (label string, at track.Mark, text string) {
	if gone := r.Table.LatelyRemoved(r.Label.ID); gone != nil {
		return "Removal", gone.Last, fmt.Sprintf("The PCC removed %s.", gone.Label())
	}
	return "End of sync", r.Table.Sync.End, ""
}
