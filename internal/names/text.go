package names

import (
	"bytes"
	"slices"
)

// In returns a sentence with names in place of the addresses that have one. It leaves
// prefixes alone, and quoted text from the wire, whose own quotes must be escaped.
func (n *Names) In(sentence string) string {
	if n == nil {
		return sentence
	}
	return string(n.AppendIn(nil, []byte(sentence)))
}

// AppendIn appends what In returns. The sentence must not overlap the room in dst.
func (n *Names) AppendIn(dst, sentence []byte) []byte {
	if n == nil {
		return append(dst, sentence...)
	}
	var room [16]mention
	mentions, copied := n.appendMentions(room[:0], sentence), 0
	for _, m := range mentions {
		dst = append(append(dst, sentence[copied:m.start]...), m.name...)
		copied = m.end
		// "pe1 differs from pe1" would say nothing.
		if slices.ContainsFunc(mentions, func(other mention) bool { return other.name == m.name && other.address != m.address }) {
			dst = append(m.address.AppendTo(append(append(dst, m.port...), " ("...)), ')')
		} else {
			dst = append(dst, m.port...)
		}
	}
	return append(dst, sentence[copied:]...)
}

// A mention is a named address in a sentence, with its brackets and its port.
type mention struct {
	host
	start, end int
	port       []byte // with its colon
}

func (n *Names) appendMentions(mentions []mention, sentence []byte) []mention {
	for at := 0; at < len(sentence); {
		switch c := sentence[at]; {
		case c == '"':
			at = endOfQuote(sentence, at)
		case isWordByte(c):
			end := skip(sentence, at, isWordByte)
			if m, found := n.mentionAt(sentence, at, end); found {
				mentions, end = append(mentions, m), max(end, m.end)
			}
			at = end
		default:
			at++
		}
	}
	return mentions
}

// mentionAt looks up the word from start to end.
func (n *Names) mentionAt(sentence []byte, start, end int) (m mention, found bool) {
	before, word, after := sentence[:start], sentence[start:end], sentence[end:]
	m.host, found = n.bySpelling[string(word)]
	if last := len(word) - 1; !found && (word[last] == '.' || word[last] == ':') { // the sentence's own
		word = word[:last]
		m.host, found = n.bySpelling[string(word)]
	}
	m.start, m.end = start, start+len(word)
	if colon := bytes.IndexByte(word, ':'); !found && colon > 0 && skip(word, colon+1, isDigit) == len(word) {
		m.host, found = n.bySpelling[string(word[:colon])]
		m.port = word[colon:]
	}
	switch {
	case !found:
	case len(after) > 1 && after[0] == '/' && isDigit(after[1]): // a prefix
		return m, false
	case hasSuffix(before, "§"), hasSuffix(before, "OSPF area "): // dotted numbers of other kinds
		return m, false
	case hasSuffix(before, " (") && hasSuffix(before[:start-2], m.name): // named already
		return m, false
	case hasSuffix(before, "[") && bytes.HasPrefix(after, []byte("]:")):
		m.start, m.end = start-1, skip(sentence, end+2, isDigit)
		m.port = sentence[end+1 : m.end]
	}
	return m, found
}

// endOfQuote returns the index after the quotation that opens at start.
func endOfQuote(sentence []byte, start int) int {
	for at := start + 1; at < len(sentence); at++ {
		switch sentence[at] {
		case '\\':
			at++
		case '"':
			return at + 1
		}
	}
	return len(sentence)
}

// skip returns the first index from start whose byte is not of a kind.
func skip(text []byte, start int, ofKind func(byte) bool) int {
	for start < len(text) && ofKind(text[start]) {
		start++
	}
	return start
}

func hasSuffix(text []byte, suffix string) bool {
	return len(text) >= len(suffix) && string(text[len(text)-len(suffix):]) == suffix
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWordByte(c byte) bool {
	return isDigit(c) || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '.' || c == ':' || c == '_'
}
