package detail

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
	"github.com/pcepdump/pcepdump/tui/internal/paint"
	"github.com/pcepdump/pcepdump/tui/internal/words"
)

// SessionState returns how far a session has come, coloured.
func SessionState(info analyze.SessionInfo) paint.Line {
	if info.Silence != "" {
		return paint.Text(paint.Warning, "silent")
	}
	switch state := info.State; state {
	case analyze.Up:
		return paint.Text(paint.Good, string(state))
	case analyze.Closed:
		return paint.Text(paint.Plain, string(state))
	default:
		return paint.Text(paint.Warning, string(state))
	}
}

// Session describes a session, with its two ends side by side.
func Session(info analyze.SessionInfo, files []string, names *names.Names, width int) []paint.Line {
	s := Sheet{Width: width, LabelWidth: 19}
	state := SessionState(info)
	if info.Ending != "" {
		state = Plain(info.Ending)
	} else if info.Silence != "" {
		state = Plain(info.Silence).Restyle(paint.Warning)
	}
	if info.OpenRequests > 0 {
		state = state.Add(paint.Plain, "; "+words.Count(info.OpenRequests, "open request"))
	}
	if info.First.Frame.Number > 0 {
		state = state.Add(paint.Faint, fmt.Sprintf("; %ss %s to %s", info.First.Frame.Noun(), words.Frame(info.First.Frame, files), words.Frame(info.Last.Frame, files)))
		if present.HasTime(info.First.Time) {
			state = state.Add(paint.Faint, ", "+words.Delay(info.Last.Time.Sub(info.First.Time)))
		}
	}
	s.Item("State", state)
	if !info.Complete {
		s.Item("Seen in part", Plain(info.Blind).Restyle(paint.Warning))
	}
	s.Item("TLS", Plain(describeTLS(info.TLS)))

	column := min((width-s.LabelWidth)/2, 52)
	row := func(label string, pcc, pce paint.Line) {
		if pcc.Width() > 0 || pce.Width() > 0 {
			cells := [][]paint.Line{{paint.Text(paint.Faint, label)}, pcc.Wrap(column-2, 0), pce.Wrap(column-1, 0)}
			s.Lines = append(s.Lines, SideBySide(cells, s.LabelWidth, column, column)...)
		}
	}
	row("", paint.Text(paint.PCC|paint.Bold, "PCC "+names.ShowPort(info.PCC.Address)), paint.Text(paint.PCE|paint.Bold, "PCE "+names.ShowPort(info.PCE.Address)))
	if names.Of(info.PCC.Address.Addr()) != "" || names.Of(info.PCE.Address.Addr()) != "" {
		row("Address", Plain(info.PCC.Address.Addr().String()), Plain(info.PCE.Address.Addr().String()))
	}
	row("Messages sent", Plain(sent(info.PCC)), Plain(sent(info.PCE)))
	row("Answer times", Plain(answerTimes(info.PCC.Answers)), Plain(answerTimes(info.PCE.Answers)))
	for i, capability := range capabilities {
		side := func(c *analyze.Capabilities) paint.Line {
			if c != nil {
				return Plain(capability.describe(c))
			} else if i == 0 {
				return paint.Text(paint.Faint, "its Open was not seen")
			}
			return nil
		}
		row(capability.label, side(info.PCC.Capabilities), side(info.PCE.Capabilities))
	}
	return s.Lines
}

// SideBySide sets columns of lines next to each other. The last of a column's
// width is the gap.
func SideBySide(columns [][]paint.Line, widths ...int) []paint.Line {
	var lines []paint.Line
	offset := 0
	for i, column := range columns {
		for row, cell := range column {
			if row == len(lines) {
				lines = append(lines, nil)
			}
			lines[row] = lines[row].Fit(offset).Join(cell.Cut(widths[i] - 1))
		}
		offset += widths[i]
	}
	return lines
}

// capabilities has a row for each thing that an Open announces. A row that is
// empty for both ends is left out.
var capabilities = []struct {
	label    string
	describe func(*analyze.Capabilities) string
}{
	{"Keepalive, dead", func(c *analyze.Capabilities) string { return timer(c.Keepalive) + ", " + timer(c.DeadTimer) }},
	{"Stateful", func(c *analyze.Capabilities) string { return words.YesNo(c.Stateful) }},
	{"Update (U)", func(c *analyze.Capabilities) string { return words.YesNo(c.Update) }},
	{"Instantiation (I)", func(c *analyze.Capabilities) string { return words.YesNo(c.Instantiation) }},
	{"Setup types", func(c *analyze.Capabilities) string { return cmp.Or(words.List(c.SetupTypes), "not listed") }},
	{"Association types", func(c *analyze.Capabilities) string { return cmp.Or(words.List(c.AssociationTypes), "not listed") }},
	{"Segment routing", describeSR},
	{"Other options", describeOptions},
	{"Session ID", func(c *analyze.Capabilities) string { return strconv.Itoa(int(c.SessionID)) }},
}

func timer(d time.Duration) string {
	if d == 0 {
		return "off"
	}
	return words.Delay(d)
}

func describeSR(c *analyze.Capabilities) string {
	if c.SR == nil {
		return "no"
	}
	text := fmt.Sprintf("SID depth %d", c.SR.MSD)
	if c.SR.UnlimitedDepth {
		text = "any SID depth"
	}
	if c.SR.ResolvesNAI {
		text += ", resolves NAI"
	}
	return text
}

func describeOptions(c *analyze.Capabilities) string {
	var names []string
	for _, option := range []struct {
		set  bool
		name string
	}{
		{c.DBVersion, "DB version"}, {c.DeltaSync, "delta sync"}, {c.TriggeredResync, "triggered resync"},
		{c.TriggeredInitialSync, "triggered initial sync"}, {c.Relax, "relax"},
		{c.SRPolicy, "SR Policy"}, {c.Color, "colour"}, {c.MaxPaths > 0, fmt.Sprint(c.MaxPaths, " segment lists")}, {c.P2MP, "P2MP"},
	} {
		if option.set {
			names = append(names, option.name)
		}
	}
	return strings.Join(names, ", ")
}

func sent(peer analyze.PeerInfo) string {
	if peer.Gaps > 0 {
		return words.Number(peer.Messages) + ", with " + words.Count(peer.Gaps, "gap")
	}
	return words.Number(peer.Messages)
}

func answerTimes(times analyze.AnswerTimes) string {
	switch times.Count {
	case 0:
		return ""
	case 1:
		return "1 in " + words.Delay(times.Total)
	default:
		mean := times.Total / time.Duration(times.Count)
		return fmt.Sprintf("%s: mean %s, max %s", words.Number(times.Count), words.Delay(mean), words.Delay(times.Longest))
	}
}

func describeTLS(layer *reassembly.TLS) string {
	if layer == nil {
		return ""
	}
	state := [...]string{
		reassembly.TLSHandshake:         "in its handshake",
		reassembly.TLSDecrypted:         "decrypted",
		reassembly.TLSNoKeys:            "no keys; give them with --keylog",
		reassembly.TLSWrongKeys:         "the keys do not decrypt it",
		reassembly.TLSUnsupportedCipher: "its cipher is not supported",
		reassembly.TLSGap:               "a part of it is not in the capture",
	}[layer.State]
	if layer.Version == 0 {
		return state
	}
	return tls.VersionName(layer.Version) + ", " + tls.CipherSuiteName(layer.CipherSuite) + "; " + state
}
