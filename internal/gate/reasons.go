package gate

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/intake"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// maxNamed is how many rules or addresses one sentence names.
const maxNamed = 8

var offenderNames = map[analyze.Role]string{analyze.PCC: "PCC", analyze.PCE: "PCE", analyze.Network: "Network", analyze.UnknownRole: "Unknown sender"}

// failingReasons says which rules each side broke.
func (o *Outcome) failingReasons(findings []*analyze.Finding) []string {
	broken := map[analyze.Role][]string{}
	for _, f := range findings {
		role := f.OffenderRole()
		if o.Standing(f) == Failing && !slices.Contains(broken[role], string(f.Rule.ID)) {
			broken[role] = append(broken[role], string(f.Rule.ID))
		}
	}
	var reasons []string
	for _, role := range []analyze.Role{analyze.PCC, analyze.PCE, analyze.Network, analyze.UnknownRole} {
		if rules := broken[role]; len(rules) > 0 {
			reasons = append(reasons, offenderNames[role]+" at fault: "+readable.List(rules, maxNamed)+".")
		}
	}
	return reasons
}

func unmetReasons(unmet []analyze.RuleResult) []string {
	byStatus := map[analyze.Status][]string{}
	for _, result := range unmet {
		byStatus[result.Status] = append(byStatus[result.Status], string(result.Rule.ID))
	}
	var reasons []string
	if rules := byStatus[analyze.NotExercised]; len(rules) > 0 {
		reasons = append(reasons, "Required, but never exercised: "+readable.List(rules, len(rules))+".")
	}
	if rules := byStatus[analyze.Unknown]; len(rules) > 0 {
		reasons = append(reasons, "Required, but the capture lacks the evidence: "+readable.List(rules, len(rules))+".")
	}
	return reasons
}

// nothingToJudge says why a pass would mean nothing, or returns nil.
func nothingToJudge(result analyze.Result, stats intake.Stats, judge Judge) []string {
	if len(result.NeverUp) > 0 {
		return whyNeverUp(result, stats)
	}
	if result.Judged == 0 {
		return whyNoPCEP(result.Sessions, stats)
	}
	// Keepalives and Opens are short enough to outlive a snap length that cuts all that matters.
	if stats.Snapped > 0 && !slices.ContainsFunc(result.Sessions, showsWork) {
		return []string{"Too little could be judged: what is left shows no LSP and no request.", snapReason(stats)}
	}
	if judge == (Judge{}) {
		return nil
	}
	return whyNotHeard(result.Sessions, judge)
}

func whyNeverUp(result analyze.Result, stats intake.Stats) []string {
	var rules []string
	for _, rule := range result.NeverUp {
		rules = append(rules, string(rule))
	}
	reasons := []string{"No session came up, and no PCErr says why: see " + readable.List(rules, maxNamed) + "."}
	if result.Judged == 0 {
		reasons = append(reasons, whyNoPCEP(result.Sessions, stats)...)
	}
	return reasons
}

func showsWork(session *analyze.Session) bool {
	info := session.Info()
	return info.LSPs+info.OpenRequests+info.PCC.Answers.Count+info.PCE.Answers.Count > 0
}

func snapReason(stats intake.Stats) string {
	return "The snap length cut " + readable.Count(stats.Snapped, "packet") + " of PCEP: capture whole packets (tcpdump -s 0)."
}

func whyNoPCEP(sessions []*analyze.Session, stats intake.Stats) []string {
	if stats.Packets == 0 {
		return []string{"No PCEP could be judged: the capture holds no packets."}
	}
	held := stats.Contents
	if held == "" {
		held = readable.Count(stats.Packets, "packet")
	}
	causes := encryptionReasons(sessions)
	if stats.Snapped > 0 {
		causes = append(causes, snapReason(stats))
	} else if stats.Gaps > 0 && len(causes) == 0 {
		causes = append(causes, fmt.Sprintf("PCEP connections have %s, and no whole message.", readable.Count(stats.Gaps, "gap")))
	}
	return append([]string{"No PCEP could be judged. The capture holds " + held + "."}, causes...)
}

func encryptionReasons(sessions []*analyze.Session) []string {
	var states []reassembly.TLSState
	counts := map[reassembly.TLSState]int{}
	for _, session := range sessions {
		if tls := session.Info().TLS; tls != nil {
			if counts[tls.State]++; counts[tls.State] == 1 {
				states = append(states, tls.State)
			}
		}
	}
	reasons := make([]string, len(states))
	for i, state := range states {
		reasons[i] = fmt.Sprintf("Encrypted with TLS (%s): %s.", readable.Count(counts[state], "session"), whyUnreadable(state))
	}
	return reasons
}

func whyUnreadable(state reassembly.TLSState) string {
	switch state {
	case reassembly.TLSNoKeys:
		return "the secrets are missing; give their key log with --keylog"
	case reassembly.TLSWrongKeys:
		return "the secrets in the key log do not decrypt it"
	case reassembly.TLSUnsupportedCipher:
		return "the TLS version or cipher suite is not one that pcepdump can decrypt"
	case reassembly.TLSGap:
		return "the handshake or a record is missing; capture from before the session starts"
	default:
		return "no PCEP message follows the handshake"
	}
}

// whyNotHeard says why no message of the chosen side was judged, or returns nil.
func whyNotHeard(sessions []*analyze.Session, judge Judge) []string {
	var speakers []string
	present := false
	for _, session := range sessions {
		info := session.Info()
		for _, peer := range []analyze.PeerInfo{info.PCC, info.PCE} {
			speakers = append(speakers, readable.End(peer.Address))
			if !judge.chooses(session.Role(peer.Side), peer.Address) {
				continue
			}
			if sentPCEP(peer, info.TLS) {
				return nil
			}
			present = true
		}
	}
	if present {
		return []string{fmt.Sprintf("--judge %s leaves nothing to judge: the capture holds no readable message from that side.", judge)}
	}
	slices.Sort(speakers)
	return []string{fmt.Sprintf("--judge %s leaves nothing to judge: it is in no session. The capture has %s.",
		judge, readable.List(slices.Compact(speakers), maxNamed))}
}

// sentPCEP reports whether the peer sent more than the StartTLS of a secured session.
func sentPCEP(peer analyze.PeerInfo, tls *reassembly.TLS) bool {
	if tls != nil {
		return peer.Capabilities != nil || peer.Messages > 1
	}
	return peer.Messages > 0
}
