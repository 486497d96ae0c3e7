package report

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"net/netip"
	"strconv"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

type jsonAssociation struct {
	Type         dissect.AssociationType `json:"type"`
	ID           uint16                  `json:"id"`
	Source       string                  `json:"source"`
	SourceName   string                  `json:"source_name,omitempty"`
	GlobalSource string                  `json:"global_source,omitempty"`
	ExtendedID   string                  `json:"extended_id,omitempty"`
	Color        *uint32                 `json:"color,omitempty"`
	Endpoint     netip.Addr              `json:"endpoint,omitzero"`
	EndpointName string                  `json:"endpoint_name,omitempty"`
	Members      []jsonMember            `json:"members"`
}

type jsonMember struct {
	PLSPID         dissect.PLSPID     `json:"plsp_id"`
	Role           analyze.MemberRole `json:"role"`
	ProtectionType *int               `json:"protection_type,omitempty"`
	Breaks         analyze.RuleID     `json:"breaks,omitempty"`
}

func streamSession(s *jsonStream, session *analyze.Session, known *names.Names) {
	info := session.Info()
	s.object("", func() {
		s.value("id", info.ID)
		streamEnd(s, "pcc", info.PCC.Address, known)
		streamEnd(s, "pce", info.PCE.Address, known)
		if id := gate.SpeakerID(&info); id != "" {
			s.value("speaker_id", present.JSONText(id))
		}
		s.value("complete", info.Complete)
		if !info.Complete {
			s.value("incomplete_reason", present.JSONText(info.Blind))
		}
		s.value("state", info.State)
		if info.Ending != "" {
			s.value("ending", present.JSONText(info.Ending))
		}
		if info.Silence != "" {
			s.value("silence", present.JSONText(info.Silence))
		}
		s.value("messages", info.PCC.Messages+info.PCE.Messages)
		s.list("lsps", func() {
			for _, id := range session.PLSPIDs() {
				lsp, _ := session.LSP(id)
				s.next("")
				line, err := appendLSP(s.out.AvailableBuffer(), lsp, known)
				s.err = firstError(s.err, err)
				s.write(line)
			}
		})
		streamList(s, "associations", session.GroupIDs(), func(id analyze.GroupID) jsonAssociation {
			group, _ := session.Group(id)
			return newJSONAssociation(group, known)
		})
		streamList(s, "policies", session.PolicyIDs(), func(id analyze.PolicyID) jsonPolicy { return newJSONPolicy(session, id, known) })
	})
}

func streamEnd(s *jsonStream, key string, end netip.AddrPort, known *names.Names) {
	s.value(key, end)
	if name := known.Of(end.Addr()); name != "" {
		s.value(key+"_name", name)
	}
}

// appendLSP does without reflection where it can, as LSPs are most of a large report.
func appendLSP(dst []byte, lsp analyze.LSP, known *names.Names) ([]byte, error) {
	dst = strconv.AppendUint(append(dst, `{"plsp_id":`...), uint64(lsp.PLSPID), 10)
	dst = present.AppendJSONText(append(dst, `,"name":`...), lsp.Name)
	if !utf8.ValidString(lsp.Name) {
		dst = present.AppendJSONText(append(dst, `,"name_hex":`...), hex.EncodeToString([]byte(lsp.Name)))
	}
	dst = strconv.AppendBool(append(dst, `,"delegated":`...), lsp.Delegated)
	dst = strconv.AppendBool(append(dst, `,"pce_initiated":`...), lsp.PCEInitiated)
	dst = present.AppendJSONText(append(dst, `,"state":`...), lsp.State.String())
	if s := lsp.Steering; s == nil || !s.HasColor && len(s.BindingSIDs) == 0 {
		return append(dst, '}'), nil
	}
	keys := present.SteeringJSON(lsp.Steering)
	if name := known.Of(keys.Endpoint); name != "" {
		dst = present.AppendJSONText(append(dst, `,"endpoint_name":`...), name)
	}
	steering, err := json.Marshal(keys)
	return append(append(dst, ','), bytes.TrimPrefix(steering, []byte("{"))...), err
}

func newJSONAssociation(group analyze.Group, known *names.Names) jsonAssociation {
	association := jsonAssociation{
		Type:         group.Type,
		ID:           group.ID,
		Source:       group.Source.String(),
		SourceName:   known.Of(group.Source),
		GlobalSource: hex.EncodeToString([]byte(group.GlobalSource)),
		ExtendedID:   hex.EncodeToString([]byte(group.ExtendedID)),
		Members:      convert(group.Members, newJSONMember),
	}
	if policy, named := present.PolicyOfGroup(group.GroupID); named {
		association.Color, association.Endpoint, association.EndpointName = &policy.Color, policy.Endpoint, known.Of(policy.Endpoint)
	}
	return association
}

func newJSONMember(m analyze.Member) jsonMember {
	member := jsonMember{PLSPID: m.PLSPID, Role: m.Role}
	if m.StatesType {
		member.ProtectionType = new(int(m.ProtectionType))
	}
	if m.Breaks != nil {
		member.Breaks = m.Breaks.ID
	}
	return member
}
