package ui_test

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/gdamore/tcell/v2"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
)

// wander does random things, but saves nothing and never quits.
func (u *user) wander(seed uint64, steps int) {
	u.t.Helper()
	keys := strings.Fields("1 2 3 4 5 6 7 7 S S I L n N e r R t < > o Tab Backtab Enter Enter Esc Esc j k j k h l g G PgDn PgUp K x z T i c C ? F")
	filters := []string{"", "rule", `type == "PCRpt"`, "plsp_id == 2", "frame < 0", "gold", "!up"}
	random := rand.New(rand.NewPCG(seed, 0))
	for range steps {
		switch random.IntN(25) {
		case 0:
			u.Look()
			u.Resize(30+random.IntN(100), 8+random.IntN(25))
		case 1:
			u.Press("Esc", "f", "Ctrl-U")
			u.Type(filters[random.IntN(len(filters))])
			u.Press("Enter")
		case 2:
			u.Press("Esc", "/", "1", "Enter")
		case 3, 4:
			u.Mouse(random.IntN(80), random.IntN(7), []tcell.ButtonMask{tcell.ButtonPrimary, tcell.WheelUp, tcell.WheelDown}[random.IntN(3)])
		default:
			u.Press(keys[random.IntN(len(keys))])
		}
	}
	u.Look()
	u.Resize(80, 24)
	u.press("Esc 1").seesLit("1 Messages")
}

func TestAnyKeysOnAnyScreen(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	damaged := fixtures.NewCapture()
	s := connect(damaged)
	for id := range uint32(60) {
		report := tunnel(1+id%5, "gold", "198.51.100.1").In(pcep.Association(1, 7, router, pcep.Working(pcep.OnePlusOne))).Report(0)
		s.PCC.Send(report.Patch(4+random.IntN(len(report)-4), byte(random.IntN(256))))
	}
	s.PCE.Send(pcep.Message("not PCEP at all"))
	for seed, capture := range [][]byte{fixtures.Demo(), damaged.Pcap(), fixtures.NewCapture().Pcap()} {
		open(t, capture).wander(uint64(seed), 150)
	}
}

func TestAnyKeysWhileHistoryComesAndGoes(t *testing.T) {
	t.Parallel()
	var capture bytes.Buffer
	if err := workload.Write(&capture, workload.Faulty, 6000); err != nil {
		t.Fatal(err)
	}
	u, pipe := watch(t, 1<<17)
	for seed := uint64(0); capture.Len() > 0; seed++ {
		var writer sync.WaitGroup
		writer.Go(func() {
			if _, err := pipe.Write(capture.Next(1 << 18)); err != nil {
				t.Error(err)
			}
		})
		u.wander(seed, 40)
		writer.Wait()
	}
	u.awaits("History is full")
}
