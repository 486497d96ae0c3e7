package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// The phrases here are shared by the formats, and are safe to print.

// fileName returns the name of the input that holds the frame, unescaped.
func fileName(frame reassembly.Frame, files []string) string {
	if frame.File < len(files) {
		return files[frame.File]
	}
	return ""
}

// framePhrase returns "frame 20", or among several files "frame 20 of lab.pcap".
func framePhrase(frame reassembly.Frame, files []string) string {
	phrase := "frame " + strconv.Itoa(frame.Number)
	if len(files) > 1 {
		phrase += " of " + readable.Escape(fileName(frame, files))
	}
	return phrase
}

func inputPhrase(files []string) string {
	return readable.Escape(readable.List(files, 3))
}

// offenderPhrase returns "PCE 192.0.2.100", with the port if the peer has the same address.
func offenderPhrase(f *analyze.Finding) string {
	role, end := roleName(f.Session.Role(f.Offender)), f.Session.Address(f.Offender)
	if end.Addr() == f.Session.Address(f.Offender.Peer()).Addr() {
		return role + " " + end.String()
	}
	return role + " " + end.Addr().String()
}

// repeatPhrase is for a finding that stands for others, which may be about other LSPs.
func repeatPhrase(f *analyze.Finding) string { return fmt.Sprintf("and %d more like it", f.Count-1) }

func roleName(role analyze.Role) string { return strings.ToUpper(string(role)) }

// findingLine says who did what and where, for a view that shows one line.
func findingLine(f *analyze.Finding, files []string) string {
	where := framePhrase(f.Frame, files)
	if f.Count > 1 {
		where += " " + repeatPhrase(f)
	}
	return offenderPhrase(f) + ", " + where + ": " + readable.Escape(f.Text)
}

// supportPhrases returns the lines after a finding's text: its evidence, and the
// PCErr that it called for. A bare frame that the text has named is not repeated.
func supportPhrases(f *analyze.Finding, files []string) []string {
	var lines, brief []string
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
	phrase := "This calls for PCErr " + strings.Join(convert(f.Expected, dissect.ErrorCode.String), " or ")
	if len(f.Observed) > 0 {
		sent := readable.List(convert(f.Observed, dissect.ErrorCode.String), 4)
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
		return readable.Escape(e.Label + ": " + framePhrase(e.Frame, files) + ".")
	default:
		return readable.Escape(e.Label + ", " + framePhrase(e.Frame, files) + ": " + e.Text)
	}
}

func timestamp(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000000Z") }

// sessionPhrase returns "9 messages, 3 LSPs, 1 group; closed by the PCE".
func sessionPhrase(info analyze.SessionInfo) string {
	state := info.Ending
	if state == "" {
		state = string(info.State)
		if info.State != analyze.Closed && info.State != analyze.Encrypted {
			state += " when last seen"
		}
	}
	return readable.Escape(fmt.Sprintf("%s, %s, %s; %s", readable.Count(info.PCC.Messages+info.PCE.Messages, "message"),
		readable.Count(info.LSPs, "LSP"), readable.Count(info.Groups, "group"), state))
}

// findingsPhrase returns "2 errors, 0 warnings, 1 note (1 waived)".
func (r *Report) findingsPhrase() string {
	o := &r.Outcome
	phrase := readable.Count(o.Errors, "error") + ", " + readable.Count(o.Warnings, "warning") + ", " + readable.Count(o.Notes, "note")
	var aside []string
	if o.Waived > 0 {
		aside = append(aside, fmt.Sprintf("%d waived", o.Waived))
	}
	if o.OtherSide > 0 {
		aside = append(aside, fmt.Sprintf("%d left out by --judge %s", o.OtherSide, o.Policy.Judge))
	}
	if o.Failing == 0 && o.Policy.FailOn == gate.FailOnNever {
		aside = append(aside, "--fail-on never")
	}
	if len(aside) > 0 {
		phrase += " (" + strings.Join(aside, "; ") + ")"
	}
	return phrase
}

// extentPhrase returns "9 messages, 1 session, 21 packets".
func (r *Report) extentPhrase() string {
	return readable.Count(r.Result.Messages, "message") + ", " + readable.Count(len(r.Result.Sessions), "session") +
		", " + readable.Count(r.Stats.Packets, "packet")
}

func (r *Report) reasons() []string { return escapeAll(r.Outcome.Reasons) }

// remarks lists what limited the check, and the waivers that need attention.
func (r *Report) remarks() []string {
	remarks := slices.Concat(r.Stats.Remarks, r.Result.Remarks)
	for _, waiver := range r.Outcome.ExpiredWaivers {
		remarks = append(remarks, fmt.Sprintf("The waiver of %s expired on %s: renew or remove it.",
			waiver, waiver.Expires.Format(time.DateOnly)))
	}
	for _, waiver := range r.Outcome.UnusedWaivers {
		remarks = append(remarks, fmt.Sprintf("The waiver of %s is unused: it covered no finding.", waiver))
	}
	return escapeAll(remarks)
}

// excuse says why a finding does not count toward the verdict, whatever its
// severity; or returns "".
func (r *Report) excuse(f *analyze.Finding) string {
	if r.Outcome.Standing(f) == gate.OtherSide {
		return fmt.Sprintf("Not counted: --judge %s leaves this side out.", r.Outcome.Policy.Judge)
	}
	return waiverPhrase(f)
}

func waiverPhrase(f *analyze.Finding) string {
	if f.Waiver == nil {
		return ""
	}
	// A reason may be a YAML block of several lines.
	return "Waived: " + readable.Escape(strings.Join(strings.Fields(f.Waiver.Reason), " "))
}

func escapeAll(texts []string) []string {
	escaped := make([]string, len(texts))
	for i, text := range texts {
		escaped[i] = readable.Escape(text)
	}
	return escaped
}

// shorten cuts text to a number of characters, for a view with little room.
func shorten(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return text
}

func statusPhrase(status analyze.Status) string {
	switch status {
	case analyze.Unknown:
		return "unknown: the capture lacks the evidence"
	case analyze.NotExercised:
		return "not exercised"
	default:
		return string(status)
	}
}

// citationURL returns the address of the cited section, or "" for an unknown kind of document.
func citationURL(c analyze.Citation) string {
	anchor := "#section-" + c.Section
	if c.Section == "" {
		anchor = ""
	} else if c.Section[0] > '9' {
		anchor = "#appendix-" + strings.TrimPrefix(c.Section, "Appendix ")
	}
	if number, ok := strings.CutPrefix(c.Document, "RFC "); ok {
		return "https://www.rfc-editor.org/rfc/rfc" + number + ".html" + anchor
	}
	if strings.HasPrefix(c.Document, "draft-") {
		return "https://datatracker.ietf.org/doc/html/" + c.Document + anchor
	}
	return ""
}
