package present

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/names"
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

// Frame returns "frame 20", or among several files "frame 20 of lab.pcap". In a log it is "line 20".
func Frame(frame reassembly.Frame, files []string) string {
	phrase := frame.Noun() + " " + strconv.Itoa(frame.Number)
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
	role, end := roleName(f.OffenderRole()), f.Session.Address(f.Offender)
	switch {
	case !end.IsValid():
		return role
	case end.Addr() == f.Session.Address(f.Offender.Peer()).Addr():
		return role + " " + readable.End(end)
	}
	return role + " " + end.Addr().String()
}

// Repeats is for a finding that stands for others, which may be about other LSPs.
func Repeats(f *analyze.Finding) string { return fmt.Sprintf("and %d more like it", f.Count-1) }

func roleName(role analyze.Role) string {
	if role == analyze.UnknownRole {
		return "sender"
	}
	return strings.ToUpper(string(role))
}

// Support returns the lines after a finding's text: its LSP's policy, its evidence, and the
// PCErr that answers it. A bare frame that has been named is not repeated.
func Support(f *analyze.Finding, files []string) []string { return support(f, files, nil) }

func support(f *analyze.Finding, files []string, known *names.Names) []string {
	var lines, brief []string
	if line := steeringLine(f); line != "" {
		lines = append(lines, known.In(line))
	}
	hasAnswer := len(f.Rule.Errors) > 0 && len(f.Expected) > 0
	if hasAnswer {
		brief = append(brief, answerSentence(f, files))
	}
	for _, e := range f.Evidence {
		switch {
		case e.Text != "":
			e.Text = known.In(e.Text)
			lines = append(lines, evidencePhrase(e, filesBeside(f, e, files)))
		case hasAnswer && len(f.Observed) > 0 && isAnswer(e):
		case e.Frame.File != f.Frame.File || !strings.Contains(f.Text, "("+Frame(e.Frame, nil)+")"):
			brief = append(brief, evidencePhrase(e, filesBeside(f, e, files)))
		}
	}
	if len(brief) > 0 {
		lines = append(lines, strings.Join(brief, " "))
	}
	return lines
}

// filesBeside returns no files for evidence in the file that the finding has named.
func filesBeside(f *analyze.Finding, e analyze.Evidence, files []string) []string {
	if e.Frame.File == f.Frame.File {
		return nil
	}
	return files
}

// evidencePhrase returns "Cause, frame 18: …".
func evidencePhrase(e analyze.Evidence, files []string) string {
	switch {
	case e.Frame.Number == 0:
		return readable.Printable(e.Label + ": " + e.Text)
	case e.Text == "":
		return readable.Printable(e.Label + ": " + Frame(e.Frame, files) + ".")
	default:
		return readable.Printable(e.Label + ", " + Frame(e.Frame, files) + ": " + e.Text)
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

// HasTime is false for the zero time and for the first instant of 1970, which an input without times has.
func HasTime(t time.Time) bool { return !t.IsZero() && !t.Equal(time.Unix(0, 0)) }

// Timestamp returns a time in UTC, to the microsecond, or "" for none.
func Timestamp(t time.Time) string {
	if !HasTime(t) {
		return ""
	}
	return t.UTC().Format("2006-01-02T15:04:05.000000Z")
}

// Clock returns the time of day, to the millisecond, or a dash as wide for none.
func Clock(t time.Time) string {
	if !HasTime(t) {
		return "           -"
	}
	return t.UTC().Format("15:04:05.000")
}

// Heading returns "Frame" or "Line", for a column of places like this one.
func Heading(frame reassembly.Frame) string {
	return strings.TrimSuffix(readable.Sentence(frame.Noun()), ".")
}

// Line returns the number of a frame that is a line, or else 0.
func Line(frame reassembly.Frame) int {
	if frame.IsLine {
		return frame.Number
	}
	return 0
}
