package analyze

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// An lspLabel names an LSP in a finding.
type lspLabel struct {
	id   dissect.PLSPID
	name string
}

func (l lspLabel) String() string {
	switch {
	case l.name != "":
		return quoted(l.name)
	case l.id != 0:
		return fmt.Sprintf("LSP %d", l.id)
	}
	return "an unnamed LSP"
}

// quoted makes text from the wire safe to show, and keeps it short.
func quoted(text string) string {
	const longest = 120
	if len(text) > longest {
		return strconv.Quote(text[:longest]) + "…"
	}
	return strconv.Quote(text)
}

func capitalized(sentence string) string {
	if sentence != "" && 'a' <= sentence[0] && sentence[0] <= 'z' {
		return strings.ToUpper(sentence[:1]) + sentence[1:]
	}
	return sentence
}

// shortNames trims what the finding around a registered name says already.
var shortNames = strings.NewReplacer(" for Path Protection Association", "", "End points", "endpoints")

// spelled gives codes with their names: "26/10 (Attempt to add another…)".
func spelled(list []dissect.ErrorCode) string { return spelledWith(list, " and ") }

func spelledWith(list []dissect.ErrorCode, conjunction string) string {
	var parts []string
	for _, c := range list {
		name := "unassigned"
		if c.Assigned() {
			name = shortNames.Replace(c.Name())
		}
		parts = append(parts, fmt.Sprintf("%s (%s)", c, name))
	}
	return strings.Join(parts, conjunction)
}

// joined lists values with a separator, and cuts a long list short.
func joined[T any](values []T, separator string) string {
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

func seconds(d time.Duration) string {
	return strconv.FormatFloat(d.Round(100*time.Millisecond).Seconds(), 'f', -1, 64) + " s"
}

// draftHint points to the profile under which a finding would not stand.
func (c *check) draftHint(explains bool, what string) string {
	if !explains || c.options.Profile == ProfileDraft {
		return ""
	}
	return what + "; --profile draft judges by them."
}
