package ruletest

import (
	"encoding/binary"
	"net/netip"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A conversation is messages end to end. The first byte of each, in
// place of the version, says how it is sent.
const (
	sentByPCE = 1 << iota
	sentUnseen
	sentCrossing
	sentPastGrace
	sentPastWindow
)

// The bits of a conversation's settings.
const (
	strict     = 0x01
	maxWorking = 0x06
	draft      = 0x08
	cramped    = 0x30 // both bits, so that a fuzzer sheds state only now and then
)

// ConversationOf returns the messages of segments as a conversation, for CheckConversation.
func ConversationOf(segments []reassembly.Segment, pce netip.Addr) []byte {
	var conversation []byte
	for i, s := range segments {
		if len(s.Payload) < 4 || i == 0 {
			continue
		}
		var how byte
		if s.Src.Addr() == pce {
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

// CheckConversation sends any bytes as a conversation, with sound TCP and framing,
// and checks that the result is consistent. The bits of settings choose the options.
func CheckConversation(t *testing.T, conversation []byte, settings uint8) {
	t.Helper()
	x := Script(func(x *Exchange) { x.replay(conversation) }).Play()
	x.Options.Strict, x.Options.MaxWorking, x.Options.SRLGFlag = settings&strict != 0, int(settings&maxWorking>>1), SRLGFlag
	if settings&draft != 0 {
		x.Options.Profile = analyze.ProfileDraft
	}
	if settings&cramped == cramped {
		x.Options.MaxLiveState, x.Options.MaxListed = 3, 1
	}
	CheckConsistent(t, Judge(x.Segments(), x.Options))
}

func (x *Exchange) replay(conversation []byte) {
	x.Dial()
	for len(conversation) >= 4 {
		how := conversation[0]
		length := min(max(int(binary.BigEndian.Uint16(conversation[2:])), 4), len(conversation))
		m := pcep.RawMessage(conversation[1], conversation[4:length])
		conversation = conversation[length:]

		if how&sentPastGrace != 0 {
			x.PastGrace()
		}
		if how&sentPastWindow != 0 {
			x.Silence(x.Options.AnswerWindow)
		}
		sender := x.PCC
		if how&sentByPCE != 0 {
			sender = x.PCE
		}
		switch {
		case how&sentUnseen != 0:
			x.Lose(sender, m)
		case how&sentCrossing != 0:
			sender.Push(m)
		default:
			sender.Send(m)
		}
	}
}

// CheckConsistent reads all that a view might, and checks that the parts agree.
func CheckConsistent(t *testing.T, r analyze.Result) {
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
