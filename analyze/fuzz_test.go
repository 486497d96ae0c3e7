package analyze_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/reassembly"
)

// FuzzCapture takes any bytes from a file to the findings.
func FuzzCapture(f *testing.F) {
	for _, path := range captureFiles(f) {
		file, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		if len(file) < 8<<10 { // a larger seed only slows the search
			f.Add(file)
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		analyzer := analyze.New(analyze.DefaultOptions())
		input := pipeline.Input{Files: []pipeline.File{{Name: "fuzz", Reader: bytes.NewReader(file)}}}
		_, err := pipeline.Run(t.Context(), input, func(b *pipeline.Batch) error {
			for i := range b.Events {
				analyzer.Handle(&b.Events[i])
			}
			return nil
		})
		if err == nil {
			checkConsistent(t, analyzer.Result())
		}
	})
}

// FuzzConversation's input is messages end to end. The first byte of each, in
// place of the version, says how it is sent.
const (
	sentByPCE = 1 << iota
	sentUnseen
	sentCrossing
	sentPastGrace
	sentPastWindow
)

// FuzzConversation keeps TCP and the framing sound, so that the search is spent on the tracker.
func FuzzConversation(f *testing.F) {
	for i, s := range everyScript() {
		f.Add(conversationOf(s.script.play().Segments()), uint8(i))
	}
	f.Fuzz(func(t *testing.T, conversation []byte, settings uint8) {
		x := script(func(x *exchange) { x.replay(conversation) }).play()
		x.options.Strict, x.options.MaxWorking, x.options.SRLGFlag = settings&1 != 0, int(settings>>1&3), srlgFlag
		if settings&0x08 != 0 {
			x.options.Profile = analyze.ProfileDraft
		}
		if settings&0x30 == 0x30 {
			x.options.MaxLiveState, x.options.MaxListed = 3, 1
		}
		checkConsistent(t, judge(x.Segments(), x.options))
	})
}

func conversationOf(segments []reassembly.Segment) []byte {
	var conversation []byte
	for i, s := range segments {
		if len(s.Payload) < 4 || i == 0 {
			continue
		}
		var how byte
		if s.Src.Addr().String() == controller {
			how |= sentByPCE
		}
		if pause := s.Time.Sub(segments[i-1].Time); pause > 10*time.Second {
			how |= sentPastWindow
		} else if pause > time.Second {
			how |= sentPastGrace
		}
		conversation = append(append(conversation, how), s.Payload[1:]...)
	}
	return conversation
}

func (x *exchange) replay(conversation []byte) {
	x.connect()
	for len(conversation) >= 4 {
		how := conversation[0]
		length := min(max(int(binary.BigEndian.Uint16(conversation[2:])), 4), len(conversation))
		m := pcep.RawMessage(conversation[1], conversation[4:length])
		conversation = conversation[length:]

		if how&sentPastGrace != 0 {
			x.pastGrace()
		}
		if how&sentPastWindow != 0 {
			x.Silence(x.options.AnswerWindow)
		}
		sender := x.PCC
		if how&sentByPCE != 0 {
			sender = x.PCE
		}
		switch {
		case how&sentUnseen != 0:
			x.lose(sender, m)
		case how&sentCrossing != 0:
			sender.Push(m)
		default:
			sender.Send(m)
		}
	}
}

// checkConsistent reads all that a view might, and checks that the parts agree.
func checkConsistent(t *testing.T, r analyze.Result) {
	t.Helper()
	found := map[*analyze.Rule]bool{}
	for _, f := range r.Findings {
		checkPresentable(t, f)
		found[f.Rule] = true
	}
	for _, outcome := range r.Rules {
		if (outcome.Status == analyze.Failed) != found[outcome.Rule] {
			t.Errorf("%s is %s, and its having findings is %t", outcome.Rule.ID, outcome.Status, found[outcome.Rule])
		}
	}
	for _, s := range r.Sessions {
		info, lsps, groups := s.Info(), s.PLSPIDs(), s.GroupIDs()
		counted := 0
		for _, state := range s.Census().LSPs {
			counted += state.Delegated + state.Undelegated
		}
		if info.LSPs != len(lsps) || counted != len(lsps) || info.Groups != len(groups) || info.OpenRequests < 0 {
			t.Errorf("%+v disagrees with %d LSPs, a census of %d and %d groups", info, len(lsps), counted, len(groups))
		}
		for _, id := range lsps {
			state, _ := s.LSP(id)
			for _, path := range state.Paths {
				path.Route()
				path.Overlap(state.Paths[0])
			}
		}
		for _, id := range groups {
			group, _ := s.Group(id)
			if len(group.Members) == 0 {
				t.Errorf("group %+v is listed with no member", id)
			}
			for _, member := range group.Members {
				if _, ok := s.LSP(member.PLSPID); !ok {
					t.Errorf("group %+v has the member %d, which is no LSP", id, member.PLSPID)
				}
			}
		}
	}
}
