package present

import (
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// answerLabel is that of the evidence that points to the receiver's PCErr.
const answerLabel = "Answer"

// answerSentence says which PCErr answers a fault, and what the receiver sent. It does not
// call another code wrong: that may answer another fault of the message, and a rule judges it.
func answerSentence(f *analyze.Finding, files []string) string {
	const mostSent = 4
	receiver := roleName(f.Session.Role(f.Offender.Peer()))
	if f.OffenderRole() == analyze.UnknownRole {
		receiver = "receiver"
	}
	right := strings.Join(spellCodes(f.Expected, f.Text), " or ")
	if len(f.Observed) == 0 {
		return "The correct answer from the " + receiver + " is PCErr " + right + "."
	}
	sent := "PCErr " + readable.List(spellCodes(f.Observed, f.Text), mostSent)
	if i := slices.IndexFunc(f.Evidence, isAnswer); i >= 0 {
		sent += " in " + Frame(f.Evidence[i].Frame, filesBeside(f, f.Evidence[i], files))
	}
	if answeredCorrectly(f) {
		return "The " + receiver + " answered correctly, with " + sent + "."
	}
	return "The " + receiver + " answered with " + sent + "; the code for this fault is " + right + "."
}

func isAnswer(e analyze.Evidence) bool { return e.Label == answerLabel && e.Text == "" }

// answeredCorrectly lets an expected value of 0 stand for any of its type, as the rules do.
func answeredCorrectly(f *analyze.Finding) bool {
	return slices.ContainsFunc(f.Observed, func(sent dissect.ErrorCode) bool {
		return slices.Contains(f.Expected, sent) || slices.Contains(f.Expected, dissect.ErrorCode{Type: sent.Type})
	})
}

// shortNames makes the registry's names read as they do in the findings' own text.
var shortNames = strings.NewReplacer(" for Path Protection Association", "", "End points", "endpoints")

// spellCodes gives each code once, with its name unless that has been said.
func spellCodes(codes []dissect.ErrorCode, said string) (spelt []string) {
	for i, code := range codes {
		switch {
		case slices.Contains(codes[:i], code):
		case strings.Contains(said, " "+code.String()+" ("):
			spelt = append(spelt, code.String())
		default:
			spelt = append(spelt, shortNames.Replace(ErrorCode(code)))
		}
	}
	return spelt
}

// ErrorCode returns "10/8 (SYMBOLIC-PATH-NAME TLV missing)".
func ErrorCode(code dissect.ErrorCode) string {
	if !code.Assigned() {
		return code.String() + " (unassigned)"
	}
	return code.String() + " (" + code.Name() + ")"
}
