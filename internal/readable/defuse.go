package readable

import (
	"bytes"
	"io"
	"regexp"
	"strings"
)

// CI runners obey commands in a job's log: ##[ (GitHub) and ##vso[ (Azure) anywhere in a
// line, and ::name (GitHub) after a line's leading spaces. One character of each is
// written as an escape, which JSON reads back as that character.
const (
	escapedBracket = `\u005b`
	escapedColon   = `\u003a`
)

// colonCommand matches at any word, since wrapping may put it first in a line. A name
// has a letter that is no hex digit, which tells it from an address such as ::ffff:0:1.
var colonCommand = regexp.MustCompile(`(?i)((?:^|[\s\pZ]):):([a-f]*[-g-z])`)

// Defuse returns text in which no CI runner finds a command.
func Defuse(text string) string {
	if strings.Contains(text, "##") {
		var defused strings.Builder
		_, _ = io.WriteString(Defusing(&defused), text) // a Builder cannot fail
		text = defused.String()
	}
	if strings.Contains(text, "::") && hasWordAfterColons(text) {
		text = colonCommand.ReplaceAllString(text, "${1}"+escapedColon+"${2}")
	}
	return text
}

// hasWordAfterColons spares most IPv6 addresses the regular expression.
func hasWordAfterColons(text string) bool {
	for found := true; found; {
		if _, text, found = strings.Cut(text, "::"); text != "" && isLetter(text[0]) {
			return true
		}
	}
	return false
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// Defusing returns a writer that defuses the commands which start with ##, however
// the writes divide them. JSON keeps its values.
func Defusing(w io.Writer) io.Writer { return &defuser{out: w} }

type defuser struct {
	out io.Writer
	// hashes counts those just written. From two, it outlasts the letters that follow.
	hashes int
	inWord bool
}

func (d *defuser) Write(data []byte) (int, error) {
	var defused []byte
	copied := 0
	for i := 0; i < len(data); i++ {
		if d.hashes == 0 {
			next := bytes.IndexByte(data[i:], '#')
			if next < 0 {
				break
			}
			i += next
		}
		if d.opensCommand(data[i]) {
			defused, copied = append(append(defused, data[copied:i]...), escapedBracket...), i+1
		}
	}
	if copied == 0 {
		return d.out.Write(data)
	}
	if _, err := d.out.Write(append(defused, data[copied:]...)); err != nil {
		return 0, err
	}
	return len(data), nil
}

// opensCommand takes the next byte, and reports whether it is the bracket of a command.
func (d *defuser) opensCommand(c byte) bool {
	armed := d.hashes >= 2
	switch {
	case c == '#' && !d.inWord:
		d.hashes++
	case c == '#':
		d.hashes, d.inWord = 1, false
	case armed && isLetter(c):
		d.inWord = true
	default:
		d.hashes, d.inWord = 0, false
	}
	return armed && c == '['
}

// DefuseJSON returns JSON of the same value in which no CI runner finds a command.
func DefuseJSON(encoded []byte) []byte {
	if !bytes.Contains(encoded, []byte("##")) {
		return encoded
	}
	var defused bytes.Buffer
	_, _ = Defusing(&defused).Write(encoded) // a Buffer cannot fail
	return defused.Bytes()
}
