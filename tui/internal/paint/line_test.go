package paint

import (
	"slices"
	"strings"
	"testing"

	"github.com/gdamore/tcell/v2"
	"pgregory.net/rapid"
)

func TestWrapBreaksAtSpacesAndIndents(t *testing.T) {
	var got []string
	for _, row := range Text(Bold, "one two ").Add(Plain, "three 192.0.2.1").Wrap(13, 2) {
		got = append(got, row.String())
	}
	if want := []string{"one two three", "  192.0.2.1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLinesKeepToTheirWidthAndWrappingLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune("ab é→日")))
		line := Text(Bold, text.Draw(t, "first")).Add(Plain, text.Draw(t, "second"))
		width := rapid.IntRange(4, 20).Draw(t, "width")
		if got := line.Fit(width).Width(); got != width {
			t.Fatalf("Fit gave %d columns", got)
		}
		joined := ""
		for _, row := range line.Wrap(width, 2) {
			if joined += row.String(); row.Width() > width {
				t.Fatalf("the row %q is too wide", row)
			}
		}
		if strings.ReplaceAll(joined, " ", "") != strings.ReplaceAll(line.String(), " ", "") {
			t.Fatalf("wrapping gave %q", joined)
		}
	})
}

func TestHighlightCrossesSpansAndIgnoresCase(t *testing.T) {
	underlined := ""
	for _, span := range Text(Bold, "É Go").Add(Plain, "ld, gold").Highlight("gold") {
		if span.Style&Underline != 0 {
			underlined += span.Text
		}
	}
	if underlined != "Goldgold" {
		t.Errorf("underlined %q", underlined)
	}
}

func TestCanvasEscapesAndClips(t *testing.T) {
	screen := tcell.NewSimulationScreen("UTF-8")
	if err := screen.Init(); err != nil {
		t.Fatal(err)
	}
	var canvas Canvas
	left, _ := canvas.Start(20, 1).SplitLeft(7)
	left.Put(0, Text(Plain, "\x1b[2Jabcdef"))
	canvas.Show(screen, 256)
	got := ""
	for x := range 9 {
		cell, _, _ := screen.Get(x, 0)
		got += cell
	}
	if want := `\x1b[2…  `; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSymbolsHaveStandInsOutsideUTF8(t *testing.T) {
	if got, want := strings.Map(inASCII, "✗ PCC→PCE §4 ├─┤ 5 µs"), "X PCC>PCE S4 +-+ 5 us"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
