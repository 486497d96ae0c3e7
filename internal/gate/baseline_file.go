package gate

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/netip"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/readable"
)

const (
	maxBaselineSize = 512 << 20
	howToWriteOne   = "write one with: pcepdump check --format json -o baseline.json CAPTURE"
)

// A savedReport is what a baseline needs of a JSON report of any release.
type savedReport struct {
	SchemaVersion int            `json:"schema_version"`
	Sessions      []savedSession `json:"sessions"`
	Findings      []savedFinding `json:"findings"`
}

type savedSession struct {
	ID        int            `json:"id"`
	PCC       netip.AddrPort `json:"pcc"`
	SpeakerID string         `json:"speaker_id"`
	Complete  bool           `json:"complete"`
	LSPs      []savedLSP     `json:"lsps"`
}

type savedLSP struct {
	PLSPID dissect.PLSPID `json:"plsp_id"`
	Name   string         `json:"name"`
}

type savedFinding struct {
	Rule            analyze.RuleID   `json:"rule"`
	Severity        analyze.Severity `json:"severity"`
	Session         int              `json:"session"`
	Router          netip.Addr       `json:"router"`
	Offender        analyze.Role     `json:"offender"`
	OffenderAddress netip.AddrPort   `json:"offender_address"`
	Count           int              `json:"count"`
	Message         string           `json:"message"`
	PLSPID          dissect.PLSPID   `json:"plsp_id"`
	LSPName         string           `json:"lsp_name"`
	OtherLSPs       []savedLSP       `json:"other_lsps"`
	Standing        Standing         `json:"standing"`
}

// LoadBaseline reads a JSON report of check, however a shell or an editor saved it.
func LoadBaseline(path string) (*Baseline, error) {
	data, err := readBaseline(path)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w; %s", path, err, howToWriteOne)
	}
	report, err := parseReport(repairCodePage(readable.DecodeFile(data)))
	if err != nil {
		return nil, fmt.Errorf("%s %w; %s", path, err, howToWriteOne)
	}
	baseline := newBaseline(report)
	baseline.Path = path
	return baseline, nil
}

func readBaseline(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxBaselineSize+1))
	if len(data) > maxBaselineSize {
		return nil, fmt.Errorf("it is larger than %d MiB", maxBaselineSize>>20)
	}
	return data, err
}

// repairCodePage undoes what Windows does to names beyond ASCII: an editor saves them as ANSI, and
// PowerShell's > reads UTF-8 in the console's code page. The § of every citation shows which that was.
func repairCodePage(text string) string {
	if !utf8.ValidString(text) && strings.Contains(text, " \xa7") {
		text, _ = charmap.Windows1252.NewDecoder().String(text) // every byte has a character
	}
	for _, page := range []*charmap.Charmap{charmap.CodePage437, charmap.CodePage850, charmap.CodePage852, charmap.CodePage866, charmap.Windows1252} {
		if garbled, _ := page.NewDecoder().String(" §"); strings.Contains(text, garbled) && !strings.Contains(text, " §") {
			if repaired, err := page.NewEncoder().String(text); err == nil && utf8.ValidString(repaired) {
				return repaired
			}
		}
	}
	return text
}

// parseReport's errors follow the name of the file.
func parseReport(text string) (*savedReport, error) {
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("is empty, as it is when the shell's > has it as this run's output too")
	}
	var report savedReport
	err := json.Unmarshal([]byte(text), &report)
	lineAt := func(offset int64) int { return 1 + strings.Count(text[:max(offset-1, 0)], "\n") }
	syntax, badSyntax := errors.AsType[*json.SyntaxError](err)
	mistyped, badType := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case badSyntax:
		return nil, fmt.Errorf("is not a JSON report: line %d: %w", lineAt(syntax.Offset), err)
	case report.SchemaVersion > 1:
		return nil, fmt.Errorf("has schema_version %d, which needs a later release of pcepdump", report.SchemaVersion)
	case badType:
		return nil, fmt.Errorf("is not a report of pcepdump check: line %d: %s cannot be a JSON %s", lineAt(mistyped.Offset), cmp.Or(mistyped.Field, "a report"), mistyped.Value)
	case err != nil:
		return nil, fmt.Errorf("has an address that cannot be read: %w", err)
	case report.SchemaVersion != 1 || report.Findings == nil:
		return nil, errors.New("is not a report of pcepdump check: it lacks schema_version or findings")
	}
	return &report, report.checkFindings()
}

// checkFindings refuses a finding that could match nothing, as after an edit by hand.
func (r *savedReport) checkFindings() error {
	sessions := map[int]bool{}
	for _, s := range r.Sessions {
		sessions[s.ID] = s.PCC.IsValid() || !s.Complete // a text may give no address
	}
	for i, f := range r.Findings {
		hasRouter := sessions[f.Session] || f.Router.IsValid() || f.OffenderAddress.IsValid() && (f.Session == 0 || f.Offender == analyze.PCC)
		if f.Rule == "" || f.Offender == "" || !hasRouter {
			return fmt.Errorf("does not give the rule, the offender and the router of its finding number %d", i+1)
		}
	}
	return nil
}
