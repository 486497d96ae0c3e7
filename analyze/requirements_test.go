package analyze_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
)

// In the requirements pages, code that is not a flag is a rule's ID.
func TestRequirementsNameRealRules(t *testing.T) {
	code := regexp.MustCompile("`([^`]+)`")
	for _, page := range []string{"../docs/requirements.md", "../docs/requirements-base.md"} {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		named := code.FindAllStringSubmatch(string(text), -1)
		if len(named) == 0 {
			t.Errorf("%s names no rule", page)
		}
		for _, match := range named {
			if id := match[1]; !strings.HasPrefix(id, "--") && analyze.FindRule(analyze.RuleID(id)) == nil {
				t.Errorf("%s names %s, which is no rule", page, id)
			}
		}
	}
}
