package filter_test

import (
	"bytes"
	"fmt"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/output/filter"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const (
	router, controller = "192.0.2.1", "192.0.2.100"
	unboundPolicy      = `state in ["up", "active"] && endpoint && !remove && !bound`
)

func opened(exchange func(*fixtures.Capture, *fixtures.Session)) []byte {
	c := fixtures.NewCapture()
	s, open := c.Connect(router, controller), pcep.Open(pcep.Stateful(pcep.CanUpdate))
	s.Open(open, open)
	s.Sync()
	exchange(c, s)
	return c.Pcap()
}

// judgedBy returns the rule's status, and the offender, LSP and count of each of its findings.
func judgedBy(t *testing.T, when string, capture []byte) string {
	t.Helper()
	rule, err := filter.CompileRule(&analyze.Rule{ID: "own", Severity: analyze.Error}, when)
	if err != nil {
		t.Fatal(err)
	}
	options := analyze.DefaultOptions()
	options.CustomRules, options.MaxListed = []analyze.CustomRule{rule}, 2
	analyzer := analyze.New(options)
	input := pipeline.Input{Files: []pipeline.File{{Name: "lab", Reader: bytes.NewReader(capture)}}}
	if _, err := pipeline.Run(t.Context(), input, func(batch *pipeline.Batch) error {
		analyzer.HandleAll(batch.Events)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	result := analyzer.Result()
	text := string(result.Rules[len(result.Rules)-1].Status)
	for _, f := range result.Findings {
		if f.Rule == rule.Rule {
			text += fmt.Sprintf(", %s %q x%d", f.OffenderRole(), f.LSPName, f.Count)
		}
	}
	return text
}

func TestOwnRules(t *testing.T) {
	lsp := func(id uint32, tlvs ...pcep.TLV) pcep.Object {
		return pcep.LSP(id, pcep.Delegate|pcep.Up, append(tlvs, pcep.Name(fmt.Sprint("lsp-", id)))...)
	}
	policy := func(color uint32) pcep.Object { return pcepext.Policy(router, color, "192.0.2.9") }
	quiet := opened(func(*fixtures.Capture, *fixtures.Session) {})
	errors := opened(func(_ *fixtures.Capture, s *fixtures.Session) {
		for range 5 {
			s.PCE.Send(pcep.Error(pcep.Code(26, 9)))
		}
	})
	// One report answers two updates, of which only the first has waited.
	answers := opened(func(c *fixtures.Capture, s *fixtures.Session) {
		s.PCC.Send(pcep.Report(lsp(1), pcep.ERO(), lsp(2), pcep.ERO()))
		s.PCE.Send(pcep.Update(pcep.SRP(1), lsp(1), pcep.ERO()))
		c.Wait(2 * time.Second)
		s.PCE.Send(pcep.Update(pcep.SRP(2), lsp(2), pcep.ERO()))
		s.PCC.Send(pcep.Report(pcep.SRP(2), lsp(2), pcep.ERO(), pcep.SRP(1), lsp(1), pcep.ERO()))
	})
	// LSP 2 is a standby of the bound policy, and 4 is in no policy.
	bound := pcepext.BindingLabel(24001)
	bundle := opened(func(_ *fixtures.Capture, s *fixtures.Session) {
		s.PCC.Send(pcep.Report(lsp(2), policy(1), pcep.ERO(), lsp(1, bound), policy(1), pcep.ERO(), lsp(3), policy(3), pcep.ERO(), lsp(4), pcep.ERO()))
	})
	withdrawn := opened(func(_ *fixtures.Capture, s *fixtures.Session) {
		s.PCC.Send(pcep.Report(lsp(1, bound), policy(1), pcep.ERO()))
		s.PCC.Send(pcep.Report(lsp(1), pcep.ERO()))
		s.PCC.Send(pcep.Report(lsp(1, pcepext.Unbind(bound)), pcep.ERO()))
	})
	for _, c := range []struct {
		when    string
		capture []byte
		want    string
	}{
		{`type == "PCErr"`, quiet, `passed`},
		{`error`, quiet, `passed`},
		{`type == "PCErr"`, errors, `failed, pce "" x1, pce "" x4`},
		{`rule == "error-reported" || error_type == 26`, errors, `failed, pce "" x1, pce "" x4`},
		{`delay > 1`, quiet, `not-exercised`},
		{`delay > 1`, answers, `failed, pcc "lsp-1" x1`},
		{`delay > 5`, answers, `passed`},
		{unboundPolicy, answers, `not-exercised`},
		{unboundPolicy, bundle, `failed, pcc "lsp-3" x1`},
		{unboundPolicy, withdrawn, `failed, pcc "lsp-1" x1`},
		{`plsp_id == 3 && name == "lsp-4"`, bundle, `passed`},
		{`length > 100`, bundle, `failed, pcc "" x1`},
	} {
		if got := judgedBy(t, c.when, c.capture); got != c.want {
			t.Errorf("%s: got %s, want %s", c.when, got, c.want)
		}
	}
}
