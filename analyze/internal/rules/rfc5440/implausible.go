package rfc5440

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var valueImplausible = &judge.Rule{
	ID: "value-implausible", Section: "7", Level: judge.Advisory, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "A value that is probably not what was meant",
	Meaning: "This flags an unassigned code that is a known one with its bytes swapped, and a bandwidth or metric " +
		"that is negative, not a number, or of a size that no network has. The finding says what was probably meant.",
	Why:        "The receiver takes the value as it is: it ignores the code, or computes with the wrong number.",
	UsualCause: "A field in host byte order, an integer copied into a floating-point field, or -1 for \"none\".",
	Judge: judge.Among[track.Sent]().And(judge.On(func(v *judge.Verdict, m *track.Deviated) {
		for _, quirk := range distinctQuirks(m.Message, dissect.SwappedCode) {
			var sent, meant uint32
			for i, b := range m.Message.Bytes(quirk.Span) {
				sent, meant = sent<<8|uint32(b), meant|uint32(b)<<(8*i)
			}
			v.Cause(fieldOf(quirk)).Blame(quirk.Span, "%s is %d, which is not assigned. With its bytes swapped it is %d (%s).", fieldOf(quirk), sent, meant, quirk.Meant)
		}
		var told []string
		for i := range m.Message.Quirks {
			quirk := &m.Message.Quirks[i]
			if quirk.Kind != dissect.ImplausibleFloat {
				continue
			}
			word := binary.BigEndian.Uint32(m.Message.Bytes(quirk.Span))
			mistake, guess := explainFloat(word)
			if cause := fieldOf(quirk) + string(mistake); !slices.Contains(told, cause) {
				told = append(told, cause)
				v.Cause(cause).Blame(quirk.Span, "%s is %g. %s", fieldOf(quirk), math.Float32frombits(word), guess)
			}
		}
	})),
}

func fieldOf(quirk *dissect.Quirk) string {
	return fmt.Sprintf("The field %q in %s", quirk.Subject, quirk.Within)
}

// A floatMistake is one cause of an implausible float.
type floatMistake string

// explainFloat guesses what the bits of an implausible float were meant to say.
func explainFloat(word uint32) (mistake floatMistake, guess string) {
	value, swapped := float64(math.Float32frombits(word)), float64(math.Float32frombits(bits.ReverseBytes32(word)))
	const largest = 1e13
	swapsToWhole := 1 <= swapped && swapped <= largest && swapped == math.Trunc(swapped)
	isTiny := 0 < value && value < 1
	switch {
	case word == math.MaxUint32:
		return "integer", `Its bits are those of the integer -1, which probably stands for "none".`
	case value == -1:
		return "negative", `It cannot be negative; -1 probably stands for "none", which is written as 0 or left out.`
	case swapsToWhole && (!isTiny || trailingZeros(uint64(swapped)) > trailingZeros(uint64(word))):
		return "swapped", fmt.Sprintf("With its bytes swapped it is %.0f, which was probably meant.", swapped)
	case isTiny:
		return "integer", fmt.Sprintf("The field is a floating-point number, and its bits are those of the integer %d, which was probably meant.", word)
	case math.IsNaN(value):
		return "no number", "That is not a number; the field was probably never set, or is the result of 0/0."
	case value < 0:
		return "negative", "It cannot be negative; a signed integer has probably overflowed."
	}
	return "huge", `No link is that fast; it probably stands for "no limit".`
}

// trailingZeros says how round a number is, as those that people choose are.
func trailingZeros(n uint64) (zeros int) {
	for ; n != 0 && n%10 == 0; n /= 10 {
		zeros++
	}
	return zeros
}
