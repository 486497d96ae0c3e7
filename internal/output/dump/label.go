package dump

import (
	"hash/crc32"
	"strconv"
	"sync/atomic"
	"unsafe"

	"github.com/pcepdump/pcepdump/dissect"
)

// A label is all the output that depends only on a name in the field tree.
type label struct {
	name string
	// key is in quotes and has its colon, and piece is how a piece of this name begins in JSON.
	key, piece string
	// flagLines and flagMembers are for a flag of this name, by its value.
	flagLines, flagMembers [2]string
	// bit stands for the name in a set. Names may share one.
	bit uint64
}

func newLabel(name string) *label {
	flag := dissect.Field{Kind: dissect.FlagField, Name: name}
	l := &label{
		name: name, key: `"` + string(flag.AppendKey(nil)) + `":`, piece: string(text(`{"name":`).jsonString(name)),
		bit: 1 << (crc32.ChecksumIEEE([]byte(name)) % 64),
	}
	for flag.Number = range 2 {
		l.flagLines[flag.Number] = string(AppendFieldLine(nil, &flag)) + "\n"
		l.flagMembers[flag.Number] = l.key + strconv.FormatBool(flag.Number != 0)
	}
	return l
}

// isPlainFlag is true of most fields. A label has all their output.
func isPlainFlag(f *dissect.Field) bool {
	return f.Kind == dissect.FlagField && f.Meaning == "" && f.Dialect == "" && f.Problem == ""
}

// labels remembers the few hundred names that dissect has. They are constants, so a
// name is found by its address, several times faster than in a map.
var labels [1 << labelBits]atomic.Pointer[label]

const labelBits = 12

func addressOf(name string) uint64 { return uint64(uintptr(unsafe.Pointer(unsafe.StringData(name)))) }

func placeOf(name string) uint64 {
	const golden = 0x9e3779b97f4a7c15
	return addressOf(name) * golden >> (64 - labelBits)
}

func labelOf(name string) *label {
	if l := labels[placeOf(name)].Load(); l != nil && addressOf(l.name) == addressOf(name) && len(l.name) == len(name) {
		return l
	}
	return searchLabel(name)
}

// searchLabel looks on from a name's place, and fills the first that is free.
func searchLabel(name string) *label {
	const maxProbes = 16
	for i := range uint64(maxProbes) {
		slot := &labels[(placeOf(name)+i)%uint64(len(labels))]
		if slot.Load() == nil {
			slot.Store(newLabel(name))
		}
		if l := slot.Load(); l.name == name {
			return l
		}
	}
	return newLabel(name)
}
