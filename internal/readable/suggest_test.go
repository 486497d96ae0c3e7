package readable

import "testing"

func TestDidYouMean(t *testing.T) {
	names := []string{"check", "dump", "--answer-window", "--fail-on"}
	for typed, want := range map[string]string{
		"chekc": "check", "CHECK": "check", "dmup": "dump", "--window": "--answer-window", "--failon": "--fail-on",
		"x": "", "analyse": "", "": "",
	} {
		if want != "" {
			want = "; did you mean " + want + "?"
		}
		if got := DidYouMean(typed, names); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}
