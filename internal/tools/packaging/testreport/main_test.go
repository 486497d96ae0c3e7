package main

import (
	"strings"
	"testing"
)

const events = `{"Action":"output","Package":"m/p","Test":"TestGood","Output":"    a_test.go:1: chatter\n"}
{"Action":"pass","Package":"m/p","Test":"TestGood"}
{"Action":"output","Package":"m/p","Test":"TestBad","Output":"=== RUN   TestBad\n"}
{"Action":"output","Package":"m/p","Test":"TestBad","Output":"    a_test.go:2: got 1\n"}
{"Action":"output","Package":"m/p","Test":"TestBad","Output":"--- FAIL: TestBad (0.00s)\n"}
{"Action":"fail","Package":"m/p","Test":"TestBad"}
{"Action":"output","Package":"m/p","Test":"TestFRR","Output":"    a_test.go:3: needs root\n"}
{"Action":"output","Package":"m/p","Test":"TestFRR","Output":"--- SKIP: TestFRR (0.00s)\n"}
{"Action":"skip","Package":"m/p","Test":"TestFRR"}
{"Action":"output","Package":"m/p","Test":"TestSlow","Output":"panic: test timed out\n"}
{"Action":"output","Package":"m/p","Output":"FAIL\tm/p\n"}
{"Action":"fail","Package":"m/p"}
{"Action":"build-output","Output":"q.go:1: undefined: x\n"}
`

const summary = `    a_test.go:2: got 1
--- FAIL: TestBad (0.00s)
FAIL	m/p
panic: test timed out
q.go:1: undefined: x
Skipped: needs root
    p.TestFRR
1 passed, 1 failed, 1 skipped
`

func TestSummary(t *testing.T) {
	for _, noSkips := range []bool{false, true} {
		var out strings.Builder
		err := summarize(strings.NewReader(events), &out, noSkips)
		if out.String() != summary || (err != nil) != noSkips {
			t.Errorf("with noSkips %v, got error %v and:\n%s", noSkips, err, &out)
		}
	}
}
