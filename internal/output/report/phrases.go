package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// The phrases here are shared by the formats, and are safe to print.

// say makes a sentence of the analyzer safe to print, with names for its addresses.
func (r *Report) say(sentence string) string { return r.Names.In(readable.Printable(sentence)) }

// support is present.Support with names.
func (r *Report) support(f *analyze.Finding) []string {
	return convert(present.Support(f, r.Stats.Files), r.Names.In)
}

func (r *Report) offender(f *analyze.Finding) string { return r.Names.In(present.Offender(f)) }

func inputPhrase(files []string) string {
	return readable.Escape(readable.List(files, 3))
}

// findingLine says who did what and where, for a view that shows one line.
func (r *Report) findingLine(f *analyze.Finding) string {
	where := present.Frame(f.Frame, r.Stats.Files)
	if f.Count > 1 {
		where += " " + present.Repeats(f)
	}
	return r.offender(f) + ", " + where + ": " + r.say(f.Text)
}

// sessionPhrase returns "9 messages, 3 LSPs, 1 group; closed by the PCE".
func sessionPhrase(session *analyze.Session) string {
	info := session.Info()
	state := cmp.Or(info.Ending, info.Silence)
	if state == "" {
		state = string(info.State)
		if info.State != analyze.Closed && info.State != analyze.Encrypted {
			state += " when last seen"
		}
	}
	return readable.Escape(fmt.Sprintf("%s, %s, %s; %s", readable.Count(info.PCC.Messages+info.PCE.Messages, "message"),
		readable.Count(info.LSPs, "LSP"), groupsPhrase(session, info), state))
}

// groupsPhrase does not count a policy as a group too.
func groupsPhrase(session *analyze.Session, info analyze.SessionInfo) string {
	if info.Policies == 0 {
		return readable.Count(info.Groups, "group")
	}
	phrase := "1 SR Policy"
	if info.Policies > 1 {
		phrase = fmt.Sprint(info.Policies, " SR Policies")
	}
	if groups := len(present.WithoutPolicies(session.GroupIDs(), session.PolicyIDs()...)); groups > 0 {
		phrase += ", " + readable.Count(groups, "group")
	}
	return phrase
}

// findingsPhrase returns "2 errors, 0 warnings, 1 note (1 waived)".
func (r *Report) findingsPhrase() string {
	o := &r.Outcome
	phrase := readable.Count(o.Errors, "error") + ", " + readable.Count(o.Warnings, "warning") + ", " + readable.Count(o.Notes, "note")
	var aside []string
	if o.Waived > 0 {
		aside = append(aside, fmt.Sprintf("%d waived", o.Waived))
	}
	if o.Known > 0 {
		aside = append(aside, fmt.Sprintf("%d in the baseline", o.Known))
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
	phrase := readable.Count(r.Result.Messages, "message") + ", " + readable.Count(len(r.Result.Sessions), "session")
	if r.Stats.Packets == 0 && r.Result.Messages > 0 { // a log
		return phrase
	}
	return phrase + ", " + readable.Count(r.Stats.Packets, "packet")
}

func (r *Report) reasons() []string { return escapeAll(r.Outcome.Reasons) }

func (r *Report) remarks() []string { return convert(r.remarksByAddress(), r.Names.In) }

// remarksByAddress lists what limited the check, and the waivers that need attention.
func (r *Report) remarksByAddress() []string {
	remarks := slices.Concat(r.Stats.Remarks, r.Result.Remarks)
	for _, waiver := range r.Outcome.ExpiredWaivers {
		remarks = append(remarks, fmt.Sprintf("The waiver of %s expired on %s: renew or remove it.",
			waiver, waiver.Expires.Format(time.DateOnly)))
	}
	for _, waiver := range r.Outcome.UnusedWaivers {
		remarks = append(remarks, fmt.Sprintf("The waiver of %s is unused: it covered no finding.", waiver))
	}
	if c := r.Outcome.Baseline; c != nil && c.Assumed > 0 {
		remarks = append(remarks, fmt.Sprintf("%s matched the baseline only by number, as one of the two runs does not name the LSP. "+
			"For an exact match, write the baseline again, and capture sessions from their start.", readable.Count(c.Assumed, "fault")))
	}
	return escapeAll(remarks)
}

// excuse says why a finding does not count toward the verdict, whatever its
// severity, or how it compares with the baseline; or returns "".
func (r *Report) excuse(f *analyze.Finding) string {
	if r.Outcome.Standing(f) == gate.OtherSide {
		return fmt.Sprintf("Not counted: --judge %s leaves this side out.", r.Outcome.Policy.Judge)
	}
	return cmp.Or(present.Waiver(f), r.noveltyPhrase(f))
}

func escapeAll(texts []string) []string {
	escaped := make([]string, len(texts))
	for i, text := range texts {
		escaped[i] = readable.Escape(text)
	}
	return escaped
}

func statusPhrase(status analyze.Status) string {
	switch status {
	case analyze.Failed:
		return "has findings"
	case analyze.Unknown:
		return "unknown: the capture lacks the evidence"
	case analyze.NotExercised:
		return "not exercised"
	default:
		return string(status)
	}
}
