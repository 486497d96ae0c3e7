package cases_test

import (
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/cases"
)

func TestAWholeNameNarrowlyMatchesOneCase(t *testing.T) {
	for pattern, want := range map[string]int{"rfc8281/5.4/delete": 1, "rfc8281/5.4/delete*": 7, "rfc8281/5.4/delete-": 6} {
		if got, err := cases.MatchNarrowly(cases.For(analyze.PCC, analyze.ProfileRFC), []string{pattern}); len(got) != want {
			t.Errorf("%s names %d cases (%v), want %d", pattern, len(got), err, want)
		}
	}
}
