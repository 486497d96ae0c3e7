package ui_test

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/tui/internal/driver"
	"github.com/pcepdump/pcepdump/tui/internal/ui"
)

const router, controller, tailEnd = "192.0.2.1", "192.0.2.100", "192.0.2.9"

// A user presses keys and checks what shows.
type user struct {
	*driver.Driver
	t    *testing.T
	live bool // the input has no end to wait for
}

func start(t *testing.T, config ui.Config, width, height int) *user {
	t.Helper()
	d, err := driver.Start(config, width, height)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = d.Stop() })
	return &user{Driver: d, t: t}
}

// open shows a capture at 80x24.
func open(t *testing.T, capture []byte) *user {
	t.Helper()
	u := start(t, driver.Capture("lab.pcap", capture), 80, 24)
	u.Settle()
	return u
}

// watch shows a stream, which the test writes to the pipe.
func watch(t *testing.T, historyBytes int64) (*user, *io.PipeWriter) {
	t.Helper()
	r, w := io.Pipe()
	config := ui.Config{
		Input:   pipeline.Input{Files: []pipeline.File{{Name: "standard input", Reader: r}}},
		Options: analyze.DefaultOptions(), HistoryBytes: historyBytes,
	}
	u := start(t, config, 80, 24)
	t.Cleanup(func() { w.Close() })
	u.live = true
	return u, w
}

// press takes keys apart at spaces, and waits for their work.
func (u *user) press(keys string) *user {
	for key := range strings.FieldsSeq(keys) {
		u.Press(key)
		u.screen()
	}
	return u
}

// answer opens a prompt, and replaces its text.
func (u *user) answer(key, text string) *user {
	u.Press(key, "Ctrl-U")
	u.Type(text)
	return u.press("Enter")
}

func (u *user) screen() driver.Screen {
	screen, _ := u.Await(func(s driver.Screen) bool { return !s.Working && (u.live || !s.Reading) })
	return screen
}

// squeeze makes each run of spaces and line ends one space, so that a check does
// not depend on column widths or wrapping.
func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func (u *user) sees(texts ...string) *user {
	u.t.Helper()
	screen := u.screen().Text()
	for _, text := range texts {
		if !strings.Contains(squeeze(screen), text) {
			u.t.Errorf("%q is not on the screen:\n%s", text, screen)
		}
	}
	return u
}

// awaits is sees for what live input brings.
func (u *user) awaits(text string) *user {
	u.t.Helper()
	if screen, held := u.Await(func(s driver.Screen) bool { return strings.Contains(squeeze(s.Text()), text) }); !held {
		u.t.Fatalf("%q never came to the screen:\n%s", text, screen.Text())
	}
	return u
}

func (u *user) lacks(texts ...string) *user {
	u.t.Helper()
	screen := u.screen().Text()
	for _, text := range texts {
		if strings.Contains(squeeze(screen), text) {
			u.t.Errorf("%q is on the screen:\n%s", text, screen)
		}
	}
	return u
}

// seesLit checks the text that is in reverse video: the cursor and its bytes.
func (u *user) seesLit(pattern string) *user {
	u.t.Helper()
	screen := u.screen()
	lit := screen.TextWhere(func(style tcell.Style) bool {
		_, _, attributes := style.Decompose()
		return attributes&tcell.AttrReverse != 0
	})
	if !regexp.MustCompile(pattern).MatchString(squeeze(lit)) {
		u.t.Errorf("%q is not lit, but %q:\n%s", pattern, squeeze(lit), screen.Text())
	}
	return u
}

// find returns the cell at which a text starts.
func (u *user) find(text string) (x, y int) {
	u.t.Helper()
	screen := u.screen().Text()
	for y, row := range strings.Split(screen, "\n") {
		if before, _, found := strings.Cut(row, text); found {
			return len([]rune(before)), y
		}
	}
	u.t.Fatalf("%q is not on the screen:\n%s", text, screen)
	return 0, 0
}

func connect(c *fixtures.Capture) *fixtures.Session {
	s := c.Connect(router, controller)
	both := pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate), pcep.AssociationTypes(1))
	s.Open(both, both)
	return s
}

func tunnel(plspID uint32, name string, hops ...string) pcep.Tunnel {
	return pcep.Tunnel{
		PLSPID: plspID, Name: name, Flags: pcep.Delegate | pcep.Admin | pcep.Up,
		Source: router, Destination: tailEnd, TunnelID: 10, LSPID: uint16(plspID), Route: pcep.Hops(append(hops, tailEnd)...),
	}
}

// lab is one session with a 1+1 pair, whose working LSP is rerouted and goes
// down. Then a second working LSP is refused with the wrong code.
//
//	12 gold   14 spare   16 end of sync   18 PCUpd   20 its report   22 gold down
//	24 extra, at fault   26 PCErr, at fault
func lab() []byte {
	in := func(role pcep.TLV) pcep.Object { return pcep.Association(1, 7, router, role) }
	gold := tunnel(1, "gold", "198.51.100.1").In(in(pcep.Working(pcep.OnePlusOne)))
	spare := tunnel(2, "spare", "198.51.100.2").In(in(pcep.Protecting(pcep.OnePlusOne)))
	extra := tunnel(3, "extra", "198.51.100.3").In(in(pcep.Working(pcep.OnePlusOne)))
	rerouted := gold.Via(pcep.Hops("198.51.100.77", tailEnd)...)

	c := fixtures.NewCapture()
	s := connect(c)
	s.Sync(gold, spare)
	s.PCE.Send(rerouted.In().Update(1))
	s.PCC.Send(rerouted.Report(1))
	rerouted.TLVs = []pcep.TLV{pcep.LSPError(1)}
	s.PCC.Send(rerouted.Without(pcep.Up).Report(0))
	s.PCC.Send(extra.Report(0))
	s.PCE.Send(pcep.Error(pcep.Code(26, 9)))
	return c.Pcap()
}
