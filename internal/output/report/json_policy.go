package report

import (
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

type jsonPolicy struct {
	HeadEnd      netip.Addr       `json:"head_end,omitzero"`
	HeadEndName  string           `json:"head_end_name,omitempty"`
	Color        uint32           `json:"color"`
	Endpoint     netip.Addr       `json:"endpoint"`
	EndpointName string           `json:"endpoint_name,omitempty"`
	Name         present.JSONText `json:"name,omitempty"`
	present.JSONBindings
	Active         dissect.PLSPID  `json:"active_plsp_id,omitempty"`
	ActiveInferred bool            `json:"active_inferred,omitempty"`
	CandidatePaths []jsonCandidate `json:"candidate_paths"`
}

type jsonCandidate struct {
	PLSPID     dissect.PLSPID   `json:"plsp_id"`
	Name       present.JSONText `json:"name,omitempty"`
	Preference uint32           `json:"preference"`
	*jsonCandidateID
	State        string            `json:"state"`
	Dropping     bool              `json:"dropping,omitempty"`
	SegmentLists []jsonSegmentList `json:"segment_lists"`
}

type jsonCandidateID struct {
	Origin        uint8      `json:"origin"`
	Originator    netip.Addr `json:"originator,omitzero"`
	OriginatorAS  uint32     `json:"originator_as"`
	Discriminator uint32     `json:"discriminator"`
}

type jsonSegmentList struct {
	PathID   uint32   `json:"path_id,omitempty"`
	Weight   uint32   `json:"weight"`
	Reverse  bool     `json:"reverse,omitempty"`
	Backup   bool     `json:"backup,omitempty"`
	Color    uint32   `json:"color,omitempty"`
	Segments []string `json:"segments"`
}

func newJSONPolicy(session *analyze.Session, id analyze.PolicyID, known *names.Names) jsonPolicy {
	policy, _ := session.Policy(id)
	return jsonPolicy{
		HeadEnd: id.HeadEnd, Color: id.Color, Endpoint: id.Endpoint, Name: present.JSONText(policy.Name),
		HeadEndName: known.Of(id.HeadEnd), EndpointName: known.Of(id.Endpoint),
		JSONBindings: present.BindingsJSON(policy.BindingSIDs), Active: policy.Active, ActiveInferred: policy.ActiveInferred,
		CandidatePaths: convert(policy.Paths, func(id dissect.PLSPID) jsonCandidate {
			lsp, _ := session.LSP(id)
			return newJSONCandidate(lsp)
		}),
	}
}

func newJSONCandidate(lsp analyze.LSP) jsonCandidate {
	c := lsp.Steering.Candidate
	candidate := jsonCandidate{
		PLSPID: lsp.PLSPID, Name: present.JSONText(c.Name), Preference: c.Preference, State: lsp.State.String(), Dropping: c.Dropping,
		SegmentLists: convert(present.SegmentLists(present.LatestPath(&lsp).Route()), func(list analyze.SegmentList) jsonSegmentList {
			return jsonSegmentList{list.PathID, list.Weight, list.Reverse, list.Backup, list.Color, convert(list.Hops, present.Hop)}
		}),
	}
	if c.Origin != 0 || c.Originator.IsValid() {
		candidate.jsonCandidateID = &jsonCandidateID{c.Origin, c.Originator, c.OriginatorAS, c.Discriminator}
	}
	return candidate
}
