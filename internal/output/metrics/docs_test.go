package metrics

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

const manual = "../../../docs/monitoring.md"

func TestTheManualNamesExactlyOurMetrics(t *testing.T) {
	names := func(text string) []string {
		found := regexp.MustCompile(`pcepdump_\w+`).FindAllString(text, -1)
		for i, name := range found {
			found[i] = regexp.MustCompile(`_(bucket|sum|count)$`).ReplaceAllString(name, "")
		}
		slices.Sort(found)
		return slices.Compact(found)
	}
	w := newWatchWith(Options{Routers: 1})
	w.Sync(red())
	w.PCE.Send(red().Update(1))
	w.PCC.Send(pcep.Error(pcep.SRP(1), pcep.Code(19, 1)))
	if documented, served := names(readFile(t, manual)), names(w.scrape()); !slices.Equal(documented, served) {
		t.Errorf("documented %q\nserved     %q", documented, served)
	}
}

func TestTheManualsAlertRules(t *testing.T) {
	lab.Need(t, "promtool")
	_, rules, _ := strings.Cut(readFile(t, manual), "```yaml\ngroups:")
	rules, _, _ = strings.Cut(rules, "```")
	dir := t.TempDir()
	for name, text := range map[string]string{"alerts.yml": "groups:" + rules, "cases.yml": readFile(t, "testdata/alert-cases.yml")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range [][]string{{"check", "rules", "alerts.yml"}, {"test", "rules", "cases.yml"}} {
		promtool := exec.Command("promtool", args...)
		promtool.Dir = dir
		if output, err := promtool.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", promtool, err, output)
		}
	}
}
