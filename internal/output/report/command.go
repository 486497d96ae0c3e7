package report

import (
	"net/netip"
	"slices"
	"strings"
	"unicode"

	"github.com/pcepdump/pcepdump/internal/readable"
)

// maxCommandInput is the length past which a command has FILE in place of its input.
const maxCommandInput = 1000

// command returns a line for a POSIX shell that runs pcepdump on the same input.
func (r *Report) command(words ...string) string {
	input := strings.Join(convert(r.InputArgs, shellWord), " ")
	unprintable := slices.ContainsFunc(r.InputArgs, func(arg string) bool { return readable.Escape(arg) != arg })
	if input == "" || unprintable || len(input) > maxCommandInput {
		input = "FILE"
	}
	return "pcepdump " + strings.Join(convert(words, shellWord), " ") + " " + input
}

func shellWord(word string) string {
	if word != "" && consistsOf(word, "-_./:") {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// whySubject returns the LSP's name if single quotes make it harmless in any shell, and
// otherwise its router, whose story has it too. The name is from the wire, and the reader
// may paste it into fish, PowerShell or cmd, which each quote in their own way.
func whySubject(name string, router netip.Addr) string {
	const longest = 80
	name = strings.TrimRight(name, "\x00")
	if name == "" || len(name) > longest || name[0] == '-' || !consistsOf(name, "-_./: @#$*+,;=?~()[]{}") {
		return router.String()
	}
	return name
}

// consistsOf reports that text has only letters, digits and these signs.
func consistsOf(text, signs string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(signs, r)
	})
}
