package detail

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// maxMembersShown bounds the work for a huge group. Those at fault and the
// protection LSPs are shown before other members are.
const maxMembersShown = 24

// A Group is an association group with its members compared.
type Group struct {
	analyze.Group
	// Shown has the working LSPs and then the protection LSPs.
	Shown []Member
	Names *names.Names
}

// A Member is one LSP of a Group.
type Member struct {
	analyze.Member
	LSP    analyze.LSP
	path   analyze.Path
	shared analyze.Overlap // with the members that should avoid it
}

// CompareGroup reads a group of a session.
func CompareGroup(session *analyze.Session, id analyze.GroupID, names *names.Names) Group {
	group, _ := session.Group(id)
	g := Group{Group: group, Names: names}
	g.GroupID = id // also if it has just gone
	for _, urgent := range []bool{true, false} {
		for _, member := range group.Members {
			room := len(g.Shown) < maxMembersShown
			if room && urgent == (member.Breaks != nil || member.Role == analyze.Protection) {
				lsp, _ := session.LSP(member.PLSPID)
				g.Shown = append(g.Shown, Member{Member: member, LSP: lsp, path: present.LatestPath(&lsp)})
			}
		}
	}
	slices.SortFunc(g.Shown, func(a, b Member) int {
		return cmp.Or(cmp.Compare(b.Role, a.Role), cmp.Compare(a.PLSPID, b.PLSPID))
	})
	for i := range g.Shown {
		m := &g.Shown[i]
		for j, other := range g.Shown {
			if id.Type == dissect.AssociationProtection && m.Role != other.Role || id.Type == dissect.AssociationDisjoint && i != j {
				overlap := m.path.Overlap(other.path)
				m.shared.Hops = append(m.shared.Hops, overlap.Hops...)
				m.shared.SRLGs = append(m.shared.SRLGs, overlap.SRLGs...)
			}
		}
	}
	return g
}

// Kind returns the protection type, or for other groups the association type.
func (g Group) Kind() string {
	if m := g.reference(protectionType); m != nil {
		return protectionType(m)
	}
	return g.Type.String()
}

// Census returns "1 working, 1 protection" or "3 members".
func (g Group) Census() string {
	if g.Type != dissect.AssociationProtection {
		return words.Count(len(g.Members), "member")
	}
	protection := 0
	for _, member := range g.Members {
		if member.Role == analyze.Protection {
			protection++
		}
	}
	return fmt.Sprintf("%d working, %d protection", len(g.Members)-protection, protection)
}

// Trouble returns the worst that stands out in the group, or nothing.
func (g Group) Trouble() (analyze.Severity, string) {
	for _, m := range g.Shown {
		if m.Breaks != nil {
			return m.Breaks.Severity, string(m.Breaks.ID)
		}
	}
	for _, m := range g.Shown {
		if len(m.shared.Hops) > 0 {
			return analyze.Warning, "shared hop"
		} else if len(m.shared.SRLGs) > 0 {
			return analyze.Warning, "shared SRLG"
		}
	}
	return "", ""
}

// Draw sets the members side by side, in as many bands as the width needs.
func (g Group) Draw(width int) []paint.Line {
	const narrowest, widest = 25, 48
	columns := make([][]paint.Line, len(g.Shown))
	needed := narrowest
	for i := range g.Shown {
		columns[i] = g.column(&g.Shown[i])
		for _, line := range columns[i] {
			needed = max(needed, line.Width()+1)
		}
	}
	perBand := max(width/min(needed, widest), min(width/narrowest, 2), 1)
	columnWidth := min(width/max(min(perBand, len(columns)), 1), needed+8)

	var lines []paint.Line
	for band := range slices.Chunk(columns, perBand) {
		if lines != nil {
			lines = append(lines, nil)
		}
		lines = append(lines, SideBySide(band, slices.Repeat([]int{columnWidth}, len(band))...)...)
	}
	if more := len(g.Members) - len(g.Shown); more > 0 {
		lines = append(lines, nil, paint.Text(paint.Faint, "and "+words.Count(more, "other member")+", which the LSPs view lists"))
	}
	return lines
}

func (g Group) column(m *Member) []paint.Line {
	name := words.LSPName(analyze.LSPRef{PLSPID: m.PLSPID, Name: m.LSP.Name})
	lines := []paint.Line{
		paint.Text(paint.Accent|paint.Bold, strings.ToUpper(string(m.Role))).Add(paint.Faint, fmt.Sprintf("  PLSP-ID %d", m.PLSPID)),
		paint.Text(paint.Bold, name),
	}
	if m.Breaks != nil {
		lines = append(lines, Mark(m.Breaks.Severity).Add(Tone(m.Breaks.Severity)|paint.Bold, " "+string(m.Breaks.ID)))
	} else if slices.ContainsFunc(g.Shown, func(other Member) bool { return other.Breaks != nil }) {
		lines = append(lines, nil)
	}
	lines = append(lines, State(m.LSP.State).Add(paint.Plain, ", "+words.Delegation(m.LSP.Delegated)))
	if g.Type == dissect.AssociationProtection {
		lines = append(lines, g.compared(m, protectionType, "no type stated"))
	}
	lines = append(lines, g.compared(m, tunnel, "no tunnel ID"))

	route := m.path.Route()
	hops := words.Steps(words.Taken(route))
	lines = append(lines, paint.Text(paint.Faint, "┌ ").Join(g.compared(m, source, "head end")))
	if len(hops) == 0 {
		lines = append(lines, paint.Text(paint.Faint, "├ ").Add(paint.Plain, "(no route)"))
	} else if hops[len(hops)-1].String() == destination(m) {
		hops = hops[:len(hops)-1]
	}
	for _, hop := range hops {
		step := paint.Text(paint.Plain, g.Names.In(present.Hop(hop)))
		if slices.Contains(m.shared.Hops, hop.String()) {
			step = paint.Text(paint.Warning|paint.Bold, g.Names.In(present.Hop(hop))+" ▲ shared")
		}
		lines = append(lines, paint.Text(paint.Faint, "├ ").Join(step))
	}
	lines = append(lines, paint.Text(paint.Faint, "└ ").Join(g.compared(m, destination, "tail end")))

	own := slices.DeleteFunc(route.SRLGs, func(id uint32) bool { return slices.Contains(m.shared.SRLGs, id) })
	if len(m.shared.SRLGs) > 0 {
		lines = append(lines, paint.Text(paint.Warning|paint.Bold, "SRLG "+words.Numbers(m.shared.SRLGs)+" ▲ shared"))
	}
	if len(own) > 0 {
		lines = append(lines, Plain("SRLG "+words.Numbers(own)).Wrap(24, 5)...)
	}
	if m.LSP.Steering != nil {
		for phrase := range strings.SplitSeq(present.Steering(m.LSP.Steering), ", ") {
			lines = append(lines, Plain(g.Names.In(phrase)))
		}
	}
	return lines
}

// A trait is a value on which the members of a protection group must agree
// (RFC 8745 §4.5). It is empty for a member that does not state it.
type trait func(*Member) string

func protectionType(m *Member) string {
	if !m.StatesType {
		return ""
	}
	return m.ProtectionType.String()
}

func tunnel(m *Member) string {
	if !m.path.Source.IsValid() {
		return ""
	}
	return "tunnel ID " + strconv.Itoa(int(m.path.TunnelID))
}

func source(m *Member) string      { return specified(m.path.Source) }
func destination(m *Member) string { return specified(m.path.Destination) }

func specified(address netip.Addr) string {
	if !address.IsValid() || address.IsUnspecified() {
		return ""
	}
	return address.String()
}

// reference returns a member in good standing that states the trait, or nil.
func (g Group) reference(of trait) *Member {
	for i := range g.Shown {
		if m := &g.Shown[i]; m.Breaks == nil && of(m) != "" {
			return m
		}
	}
	return nil
}

// compared marks a trait that differs only where the analyzer found the member
// at fault, as it alone knows which differences are legal.
func (g Group) compared(m *Member, of trait, absent string) paint.Line {
	value, reference := of(m), g.reference(of)
	switch {
	case value == "":
		return paint.Text(paint.Faint, absent)
	case g.Type == dissect.AssociationProtection && m.Breaks != nil && reference != nil && of(reference) != value:
		return paint.Text(paint.Error|paint.Bold, g.Names.In(value)+" ✗ differs")
	default:
		return paint.Text(paint.Plain, g.Names.In(value))
	}
}
