package analyze_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
)

// On the page, code is a rule's ID unless it is a flag or the status unknown.
func TestRequirementsNameRealRules(t *testing.T) {
	page, err := os.ReadFile("../docs/requirements.md")
	if err != nil {
		t.Fatal(err)
	}
	named := regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(string(page), -1)
	if len(named) == 0 {
		t.Error("the page names no rule")
	}
	for _, match := range named {
		if id := match[1]; !strings.HasPrefix(id, "--") && id != "unknown" && analyze.FindRule(analyze.RuleID(id)) == nil {
			t.Errorf("the page names %s, which is no rule", id)
		}
	}
}
