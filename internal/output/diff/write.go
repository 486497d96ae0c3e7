package diff

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net/netip"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

type jsonChange struct {
	Router     netip.Addr       `json:"router"`
	RouterName string           `json:"router_name,omitempty"`
	LSP        present.JSONText `json:"lsp,omitempty"`
	Rule       analyze.RuleID   `json:"rule,omitempty"`
	Change     Kind             `json:"change"`
	Capability string           `json:"capability,omitempty"`
	Side       analyze.Role     `json:"side,omitempty"`
	PCE        netip.Addr       `json:"pce,omitzero"`
	PCEName    string           `json:"pce_name,omitempty"`
	Before     string           `json:"before,omitempty"`
	BeforeName string           `json:"before_name,omitempty"`
	After      string           `json:"after,omitempty"`
	AfterName  string           `json:"after_name,omitempty"`
	Offender   analyze.Role     `json:"offender,omitempty"`
	Severity   analyze.Severity `json:"severity,omitempty"`
	Message    present.JSONText `json:"message,omitempty"`
	Reason     present.JSONText `json:"reason,omitempty"`
}

// WriteJSON writes one line for each change.
func (d *Difference) WriteJSON(w io.Writer, known *names.Names) error {
	named := func(text string) string {
		if withNames := known.In(text); withNames != text {
			return withNames
		}
		return ""
	}
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for _, c := range d.Changes {
		line := jsonChange{
			Router: c.Router, RouterName: known.Of(c.Router), LSP: present.JSONText(c.LSP), Rule: c.Rule, Change: c.Kind,
			Capability: c.Capability, PCE: c.PCE, PCEName: known.Of(c.PCE), Severity: c.Severity,
			Before: c.Before, BeforeName: named(c.Before), After: c.After, AfterName: named(c.After),
		}
		if c.Rule != "" {
			line.Offender, line.Message = c.Side, present.JSONText(c.Detail)
		} else {
			line.Side, line.Reason = c.Side, present.JSONText(c.Detail)
		}
		if err := encoder.Encode(line); err != nil {
			return err
		}
	}
	return out.Flush()
}

// WriteText writes the changes under their routers, and then counts them.
func (d *Difference) WriteText(w io.Writer, style present.Style) error {
	out := bufio.NewWriter(w)
	var router netip.Addr
	routers := 0
	for _, c := range d.Changes {
		if c.Router != router {
			router, routers = c.Router, routers+1
			fmt.Fprintln(out, style.Paint(present.Bold, "Router "+style.Names.Show(router)))
		}
		fmt.Fprintf(out, "  %-*s  %s\n", len(FixedFinding), c.Kind, readable.Escape(style.Names.In(c.describe())))
	}
	switch {
	case routers > 0:
		fmt.Fprintf(out, "\n%s on %s.\n", readable.Count(len(d.Changes), "change"), readable.Count(routers, "router"))
	case len(d.doubts) > 0:
		fmt.Fprintln(out, "No change in what could be compared.")
	default:
		fmt.Fprintln(out, "No change.")
	}
	return out.Flush()
}

func (c *Change) describe() string {
	var text string
	side, values := strings.ToUpper(string(c.Side)), "from "+cmp.Or(c.Before, "none")+" to "+cmp.Or(c.After, "none")
	switch c.Kind {
	case Added, Removed:
		text = fmt.Sprintf("%q (%s)", c.LSP, c.Before+c.After)
	case Capability:
		text = fmt.Sprintf("%s of the %s, in the session with %s: %s", c.Capability, side, c.PCE, values)
	case NewFinding, FixedFinding:
		text = fmt.Sprintf("%s %s, %s", c.Severity, c.Rule, side)
	default:
		text = fmt.Sprintf("%q %s", c.LSP, values)
	}
	if c.Detail != "" {
		text += ": " + c.Detail
	}
	return text
}
