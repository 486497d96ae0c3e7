package present

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// FileName returns the name of the input that holds the frame, unescaped.
func FileName(frame reassembly.Frame, files []string) string {
	if frame.File < len(files) {
		return files[frame.File]
	}
	return ""
}

// Frame returns "frame 20", or among several files "frame 20 of lab.pcap".
func Frame(frame reassembly.Frame, files []string) string {
	phrase := "frame " + strconv.Itoa(frame.Number)
	if len(files) > 1 {
		phrase += " of " + readable.Escape(FileName(frame, files))
	}
	return phrase
}

// Offender returns "PCE 192.0.2.100", with the port if the peer has the same
// address, or "network between 192.0.2.1 and 192.0.2.100".
func Offender(f *analyze.Finding) string {
	if f.OffenderRole() == analyze.Network {
		info := f.Session.Info()
		return fmt.Sprintf("network between %s and %s", info.PCC.Address.Addr(), info.PCE.Address.Addr())
	}
	role, end := roleName(f.Session.Role(f.Offender)), f.Session.Address(f.Offender)
	if end.Addr() == f.Session.Address(f.Offender.Peer()).Addr() {
		return role + " " + end.String()
	}
	return role + " " + end.Addr().String()
}

// Repeats is for a finding that stands for others, which may be about other LSPs.
func Repeats(f *analyze.Finding) string { return fmt.Sprintf("and %d more like it", f.Count-1) }

func roleName(role analyze.Role) string { return strings.ToUpper(string(role)) }

// Support returns the lines after a finding's text: its LSP's policy, its evidence, and the
// PCErr that it called for. A bare frame that the text has named is not repeated.
func Support(f *analyze.Finding, files []string) []string {
	var lines, brief []string
	if line := steeringLine(f); line != "" {
		lines = append(lines, line)
	}
	if len(f.Rule.Errors) > 0 && len(f.Expected) > 0 {
		brief = append(brief, owedPhrase(f))
	}
	for _, e := range f.Evidence {
		files := files
		if e.Frame.File == f.Frame.File {
			files = nil // The finding has named it.
		}
		if e.Text != "" {
			lines = append(lines, evidencePhrase(e, files))
		} else if e.Frame.File != f.Frame.File || !strings.Contains(f.Text, fmt.Sprintf("(frame %d)", e.Frame.Number)) {
			brief = append(brief, evidencePhrase(e, files))
		}
	}
	if len(brief) > 0 {
		lines = append(lines, strings.Join(brief, " "))
	}
	return lines
}

// owedPhrase returns "This calls for PCErr 26/10; the PCE sent 26/9."
func owedPhrase(f *analyze.Finding) string {
	phrase := "This calls for PCErr " + strings.Join(codeNames(f.Expected), " or ")
	if len(f.Observed) > 0 {
		sent := readable.List(codeNames(f.Observed), 4)
		phrase += "; the " + roleName(f.Session.Role(f.Offender.Peer())) + " sent " + sent
	}
	return phrase + "."
}

// evidencePhrase returns "Cause, frame 18: …".
func evidencePhrase(e analyze.Evidence, files []string) string {
	switch {
	case e.Frame.Number == 0:
		return readable.Escape(e.Label + ": " + e.Text)
	case e.Text == "":
		return readable.Escape(e.Label + ": " + Frame(e.Frame, files) + ".")
	default:
		return readable.Escape(e.Label + ", " + Frame(e.Frame, files) + ": " + e.Text)
	}
}

// Waiver returns "Waived: " and the reason, or "" for a finding that is not waived.
func Waiver(f *analyze.Finding) string {
	if f.Waiver == nil {
		return ""
	}
	// A reason may be a YAML block of several lines.
	return "Waived: " + readable.Escape(strings.Join(strings.Fields(f.Waiver.Reason), " "))
}

// Timestamp returns a time in UTC, to the microsecond.
func Timestamp(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000000Z") }

func codeNames(codes []dissect.ErrorCode) []string {
	names := make([]string, len(codes))
	for i, code := range codes {
		names[i] = code.String()
	}
	return names
}
