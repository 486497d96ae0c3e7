package ui

import (
	"os"
	"strings"
	"testing"
)

func TestTheManualHasEveryKey(t *testing.T) {
	page, err := os.ReadFile("../../../docs/tui.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range bindings() {
		row := "| `" + strings.Join(b.keys, "` `") + "` | " + b.help + " |"
		if b.help != "" && !strings.Contains(string(page), row) {
			t.Errorf("docs/tui.md lacks the row\n%s", row)
		}
	}
}
