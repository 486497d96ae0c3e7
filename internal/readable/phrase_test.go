package readable

import "testing"

func TestPhrases(t *testing.T) {
	for _, example := range []struct{ got, want string }{
		{Count(0, "LSP"), "0 LSPs"},
		{Count(1, "LSP"), "1 LSP"},
		{List(nil, 3), ""},
		{List([]string{"a"}, 3), "a"},
		{List([]string{"a", "b", "c"}, 3), "a, b and c"},
		{List([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
		{Sentence(""), ""},
		{Sentence("it failed"), "It failed."},
		{Sentence("It failed."), "It failed."},
	} {
		if example.got != example.want {
			t.Errorf("got %q, want %q", example.got, example.want)
		}
	}
}
