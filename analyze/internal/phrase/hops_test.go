package phrase

import (
	"testing"

	"github.com/pcepdump/pcepdump/dissect"
)

func TestHops(t *testing.T) {
	label := func(value uint32) dissect.Subobject { return &dissect.SRHop{MPLS: true, SID: value << 12} }
	for want, hops := range map[string][]dissect.Subobject{
		"an empty ERO":              nil,
		"label 16009":               {label(16009)},
		"16002 16009":               {label(16002), label(16009)},
		"label 16002 → SID index 9": {label(16002), &dissect.SRHop{SID: 9}},
	} {
		if got := Hops(hops); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
