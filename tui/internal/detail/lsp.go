package detail

import (
	"cmp"
	"fmt"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// maxPathsShown bounds the work for an LSP whose old paths are never removed.
const maxPathsShown = 8

// LSP describes an LSP, its newest path first, or the request for one that failed.
func LSP(l *analyze.RouterLSP, files []string, names *names.Names, width int) []paint.Line {
	s, session, lsp := Sheet{Width: width, LabelWidth: 11, Names: names}, l.Session, l.LSP
	if lsp.Steering != nil {
		s.LabelWidth = len("Binding SID  ")
	}
	origin := "configured on the PCC"
	if lsp.PCEInitiated {
		origin = "initiated by a PCE"
	}
	if name := Plain(lsp.Name); name.Width() > width*28/100 {
		s.verbatim("Name", name) // too long for the list
	}
	s.Item("State", Standing(l).Add(paint.Plain, fmt.Sprintf(", %s, %s, %s", words.Delegation(lsp.Delegated), origin, lsp.SetupType)))
	if l.Reason != "" {
		s.Item("Why", Plain(l.Reason).Restyle(paint.Warning).Add(paint.Faint, " ("+words.Place(l.ReasonAt.Frame, files)+")"))
	} else if !l.IsUp() {
		s.Item("Why", paint.Text(paint.Faint, "the capture holds no cause"))
	}
	s.steering(lsp.Steering)
	for _, id := range words.Groups(lsp) {
		s.Item("Group", Plain(fmt.Sprintf("%s in %s", words.RoleIn(session, id, lsp.PLSPID), words.Group(id))))
	}
	for age := range min(len(lsp.Paths), maxPathsShown) {
		if age > 0 {
			s.Paragraph(paint.Text(paint.Bold, "An earlier path, not yet removed"))
		}
		s.path(lsp.Paths[len(lsp.Paths)-1-age])
	}
	if more := len(lsp.Paths) - maxPathsShown; more > 0 {
		s.Paragraph(paint.Text(paint.Faint, "and "+words.Count(more, "earlier path")))
	}
	return s.Lines
}

func (s *Sheet) steering(steering *analyze.Steering) {
	if steering == nil {
		return
	}
	said := words.SteeringOf(steering)
	if c := steering.Candidate; c != nil {
		s.Item("SR Policy", Plain(c.Policy.String()+quotedAfter(c.PolicyName)))
		line := Plain("preference " + said.Preference + quotedAfter(c.Name))
		if origin := words.Origin(c); origin != "" {
			line = line.Add(paint.Plain, ", "+origin)
		}
		if c.Dropping {
			line = line.Add(paint.Warning, ", drops its traffic")
		}
		s.Item("Candidate", line)
	} else {
		s.Item("Colour", Plain(said.Color))
	}
	s.Item("Binding SID", Plain(said.BindingSIDs))
}

// quotedAfter returns `, "name"`, or "" for no name.
func quotedAfter(name string) string {
	if name == "" {
		return ""
	}
	return `, "` + name + `"`
}

func (s *Sheet) path(path analyze.Path) {
	if path.Source.IsValid() {
		s.Item("Tunnel", Plain(fmt.Sprintf("%s to %s, tunnel ID %d, LSP ID %d", path.Source, path.Destination, path.TunnelID, path.LSPID)))
	}
	route := path.Route()
	intended, actual := words.Intended(route), words.Hops(route.Actual)
	switch {
	case words.IsMultipath(route):
		s.Item("Path (ERO)", Plain(intended))
		s.Item("First RRO", Plain(actual))
	case actual != "" && actual == intended:
		s.Item("Path", Plain(intended).Add(paint.Faint, " (ERO, RRO)"))
	default:
		s.Item("Path (ERO)", Plain(cmp.Or(intended, "empty")))
		s.Item("Path (RRO)", Plain(actual))
	}
	s.Item("SRLGs", Plain(words.Numbers(route.SRLGs)))
	s.Item("Bandwidth", Plain(present.Bandwidth(route.Bandwidth)))
	s.Item("Vendor", Plain(words.Vendor(route.Vendor)))
}
