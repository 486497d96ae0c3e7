// Package words has the short phrases that the views share. Each is safe to print.
package words

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// Number returns a count with its thousands apart: "1,000,200".
func Number(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Count returns "1 message" or "1,200 messages".
func Count(n int, noun string) string { return Number(n) + " " + readable.Plural(n, noun) }

// Delay returns a duration in at most seven columns.
func Delay(d time.Duration) string {
	switch size := d.Abs(); {
	case size < time.Millisecond:
		return fmt.Sprintf("%d µs", d.Microseconds())
	case size < 100*time.Millisecond:
		return tenths(d.Seconds()*1000) + " ms"
	case size < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	case size < 1000*time.Second:
		return tenths(d.Seconds()) + " s"
	case size < 1000*time.Minute:
		return fmt.Sprintf("%.0f min", d.Minutes())
	default:
		return fmt.Sprintf("%.0f h", d.Hours())
	}
}

func tenths(value float64) string { return strings.TrimSuffix(fmt.Sprintf("%.1f", value), ".0") }

// Timestamp returns a time in full.
func Timestamp(t time.Time) string {
	switch {
	case !present.HasTime(t):
		return "no time"
	case t.UTC().Year() == 1970: // a text gave no date
		return t.UTC().Format("15:04:05.000000")
	}
	return t.UTC().Format("2006-01-02 15:04:05.000000 UTC")
}

// Place is Frame with its noun: "frame 20", or in a log "line 20".
func Place(frame reassembly.Frame, files []string) string {
	return frame.Noun() + " " + Frame(frame, files)
}

// Frame returns "20", or among several files "2:20" for frame 20 of the second.
func Frame(frame reassembly.Frame, files []string) string {
	if len(files) > 1 {
		return fmt.Sprintf("%d:%d", frame.File+1, frame.Number)
	}
	return strconv.Itoa(frame.Number)
}

// Role returns "PCC", "PCE" or "Network".
func Role(role analyze.Role) string {
	switch role {
	case analyze.Network:
		return "Network"
	case analyze.UnknownRole:
		return "Sender"
	}
	return strings.ToUpper(string(role))
}

// Offender returns "PCE 192.0.2.100", or the two ends that the network lies between.
func Offender(f *analyze.Finding, names *names.Names) string {
	if f.OffenderRole() == analyze.Network {
		return "Network between " + Peer(f.Session, 0, names) + " and " + Peer(f.Session, 1, names)
	}
	return Role(f.OffenderRole()) + " " + Address(f.Session, f.Offender, names)
}

// Address returns one end of a session, with the port if the other end has the same address.
func Address(session *analyze.Session, side reassembly.Side, names *names.Names) string {
	end := session.Address(side)
	if end.Addr() == session.Address(side.Peer()).Addr() {
		return names.ShowPort(end)
	}
	return names.Show(end.Addr())
}

// SideOf returns the side that plays a role.
func SideOf(session *analyze.Session, role analyze.Role) reassembly.Side {
	if session.Role(0) == role {
		return 0
	}
	return 1
}

// Peer returns "PCE 192.0.2.100".
func Peer(session *analyze.Session, side reassembly.Side, names *names.Names) string {
	return Role(session.Role(side)) + " " + Address(session, side, names)
}

// LSPName returns an LSP's name, or its PLSP-ID if it has none.
func LSPName(lsp analyze.LSPRef) string {
	switch {
	case lsp.Name != "":
		return readable.Escape(lsp.Name)
	case lsp.PLSPID == 0:
		return "A request that names no LSP"
	}
	return fmt.Sprintf("PLSP-ID %d", lsp.PLSPID)
}

// Delegation returns "delegated" or "not delegated".
func Delegation(delegated bool) string {
	if delegated {
		return "delegated"
	}
	return "not delegated"
}

// YesNo returns "yes" or "no".
func YesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// List joins the names of some values with commas.
func List[T fmt.Stringer](values []T) string {
	names := make([]string, len(values))
	for i, value := range values {
		names[i] = value.String()
	}
	return strings.Join(names, ", ")
}

// Numbers returns a set in order: "7, 9".
func Numbers(numbers []uint32) string {
	var texts []string
	for _, number := range slices.Compact(slices.Sorted(slices.Values(numbers))) {
		texts = append(texts, strconv.FormatUint(uint64(number), 10))
	}
	return strings.Join(texts, ", ")
}

// Rank orders severities, the worst highest.
func Rank(severity analyze.Severity) int {
	switch severity {
	case analyze.Error:
		return 3
	case analyze.Warning:
		return 2
	case analyze.Note:
		return 1
	default:
		return 0
	}
}
