package anonymize

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// names replaces names and other opaque IDs. A replacement keeps the length, the closing NULs
// and whether it is printable, which rules look at. It rests only on the order of appearance.
type names struct {
	// folded has the originals in lower case, and lengths each of their lengths once.
	originals, folded map[string]bool
	lengths           []int
	// words has the printable originals, four bytes at a time.
	words        map[[4]byte]bool
	replacements map[string]string
	given        map[string]bool
	letters      *rand.Rand
	settled      bool
	err          error
}

// shortestTelling is the length from which a name must not be found inside a replacement, in either case.
// A shorter one is in any file by chance.
const shortestTelling = 3

func fold(name string) string {
	if len(name) < shortestTelling {
		return name
	}
	folded := []byte(name)
	for i, b := range folded {
		if 'A' <= b && b <= 'Z' {
			folded[i] += 'a' - 'A'
		}
	}
	return string(folded)
}

// replace fills out, which is zero. It only notes the name until the originals are settled.
func (n *names) replace(out, original []byte) {
	name := bytes.TrimRight(original, "\x00")
	switch {
	case len(name) == 0:
	case !n.settled:
		original := string(name)
		n.originals[original], n.folded[fold(original)] = true, true
		for word := range slices.Chunk(name, 4) {
			if len(word) == 4 && !slices.ContainsFunc(word, isUnprintable) {
				n.words[[4]byte(word)] = true
			}
		}
		if i, has := slices.BinarySearch(n.lengths, len(name)); !has && len(name) >= shortestTelling {
			n.lengths = slices.Insert(n.lengths, i, len(name))
		}
	default:
		replacement, known := n.replacements[string(name)]
		if !known {
			replacement = n.invent(len(name), !slices.ContainsFunc(name, isUnprintable))
			n.replacements[string(name)], n.given[replacement] = replacement, true
		}
		copy(out, replacement)
	}
}

func isUnprintable(b byte) bool { return b < ' ' || b > '~' }

// invent prefers a name that reads as one, such as "anon-07".
func (n *names) invent(length int, printable bool) string {
	const stem, tries = "anon-", 4000
	if digits := length - len(stem); printable && digits > 0 {
		if name := fmt.Sprintf("%s%0*d", stem, digits, len(n.replacements)+1); len(name) == length && n.isFree(name) {
			return name
		}
	}
	name := make([]byte, length)
	for try := 0; try < tries && n.err == nil; try++ {
		for i := range name {
			if name[i] = 'a' + byte(n.letters.IntN(26)); try > tries/100 {
				name[i] = '!' + byte(n.letters.IntN('~'-'!'+1))
			}
		}
		for !printable && (name[0] == 0 || !isUnprintable(name[0])) {
			name[0] = byte(n.letters.Uint32())
		}
		if n.isFree(string(name)) {
			return string(name)
		}
	}
	if n.err == nil {
		n.err = fmt.Errorf("the capture has so many names of length %d that there are no others to put in their place; choose a part of it with --host", length)
	}
	return strings.Repeat("?", length)
}

func (n *names) isFree(name string) bool {
	folded := fold(name)
	if n.given[name] || n.folded[folded] {
		return false
	}
	// No operator's name is longer, and the search is quadratic.
	const longestSearched = 255
	for _, length := range n.lengths {
		for start := 0; start+length <= min(len(name), longestSearched); start++ {
			if n.folded[folded[start:start+length]] {
				return false
			}
		}
	}
	return true
}

// avoid changes the case of a letter wherever prose spells an original by chance, as
// "protection" does an LSP called "protect". A search of the file for the names then finds nothing.
func (n *names) avoid(prose string) string {
	const caseBit = 'a' - 'A'
	text := []byte(prose)
	for start, b := range text {
		for _, length := range n.lengths {
			if lower := b | caseBit; 'a' <= lower && lower <= 'z' && start+length <= len(text) && n.originals[prose[start:start+length]] {
				text[start] = b ^ caseBit
			}
		}
	}
	return string(text)
}
