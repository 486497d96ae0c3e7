package ruletest

import (
	"fmt"
	"iter"
	"net/netip"
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/reassembly"
)

type blame struct {
	rule     analyze.RuleID
	offender netip.AddrPort
}

func blameOf(f *analyze.Finding) blame { return blame{f.Rule.ID, f.Session.Address(f.Offender)} }

// CheckLosses judges a capture again with each part of it missing. One that passes
// still passes and gains no warning. In one that fails, a side that made no error still has none.
// The exempt rules are those that a loss is known to make fire on this capture.
func CheckLosses(t *testing.T, whole []reassembly.Segment, options analyze.Options, exempt ...analyze.RuleID) {
	known, guilty := map[blame]bool{}, map[netip.AddrPort]bool{}
	for _, f := range Judge(whole, options).Findings {
		known[blameOf(f)] = true
		if f.Severity == analyze.Error {
			guilty[blameOf(f).offender] = true
		}
	}
	for loss, rest := range losses(whole) {
		for _, f := range Judge(rest, options).Findings {
			// A guilty side's fault may come under another rule when its context is lost.
			if f.Severity == analyze.Note || known[blameOf(f)] || guilty[blameOf(f).offender] || slices.Contains(exempt, f.Rule.ID) {
				continue
			}
			// A PCErr that names no request is the wrong answer if the capture ends before the right one.
			if len(guilty) > 0 && f.Rule.ID == "error-code-wrong" && rest[len(rest)-1].Frame != whole[len(whole)-1].Frame {
				continue
			}
			t.Errorf("without %s: %s", loss, Describe(f))
			known[blameOf(f)] = true // once is enough
		}
	}
}

// losses yields each way to lose packets, with the packets that remain.
func losses(whole []reassembly.Segment) iter.Seq2[string, []reassembly.Segment] {
	return func(yield func(string, []reassembly.Segment) bool) {
		var senders []netip.AddrPort
		for n, s := range whole {
			if !yield(fmt.Sprint("what precedes frame ", s.Frame.Number), whole[n:]) ||
				!yield(fmt.Sprint("frame ", s.Frame.Number, " and all after it"), whole[:n]) ||
				!yield(fmt.Sprint("frame ", s.Frame.Number), slices.Concat(whole[:n], whole[n+1:])) {
				return
			}
			if slices.Contains(senders, s.Src) {
				continue
			}
			senders = append(senders, s.Src)
			others := slices.DeleteFunc(slices.Clone(whole), func(other reassembly.Segment) bool { return other.Src == s.Src })
			if !yield(fmt.Sprint("all from ", s.Src), others) {
				return
			}
		}
	}
}
