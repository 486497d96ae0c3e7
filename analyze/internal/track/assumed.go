package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A report need not repeat an LSP's colour and policy. What it leaves out is taken from
// the request that it confirms, or from before a gap: that is shown, and proves nothing.

// StatedColor returns its own colour, if a message stated that and no gap has come since.
func (s *Steering) StatedColor() (color uint32, ok bool) {
	s = s.OrNone()
	return s.Color, s.HasColor && !s.Requested && !s.colorAssumed
}

// StatedCandidate is StatedColor for an association of RFC 9862. It returns nil for none.
func (s *Steering) StatedCandidate() *CandidatePath {
	if s == nil || s.Requested || s.Candidate.assumed || s.Candidate.Encoding != ByAssociation {
		return nil
	}
	return &s.Candidate
}

// asRequested returns what an LSP is taken to have from the instantiation that made it.
func (s *Steering) asRequested() *Steering {
	if !s.HasColor && !s.Candidate.Exists() {
		return &noSteering
	}
	return &Steering{Color: s.Color, HasColor: s.HasColor, Requested: true, Candidate: s.Candidate}
}

// acrossGap returns what an LSP is taken to have kept.
func (s *Steering) acrossGap() *Steering {
	kept := s.asRequested()
	if kept != &noSteering {
		kept.Requested, kept.colorAssumed, kept.Candidate.assumed = s.Requested, s.HasColor, s.Candidate.Exists()
	}
	return kept
}

// trustReport drops what was only requested, once the PCC states its own.
func (e *StatefulEntry) trustReport() {
	if s := &e.steering; s.Requested && e.Kind == Report {
		*s = Steering{Bindings: s.Bindings}
	}
}

func (a *Asked) noteSteering(e *StatefulEntry) {
	a.StatesColor = e.steers && e.stated.HasColor
	if l := e.Known; l != nil && l.Steering != e.Label.Steering {
		a.ChangesCandidate = e.Label.Steering.OrNone().Candidate != l.Steering.OrNone().Candidate
	}
}

// confirmsSteering reports that the entry accepts an update of its LSP's colour or place in a policy.
func (e *StatefulEntry) confirmsSteering() bool {
	x := e.Answers
	return x != nil && (x.StatesColor || x.ChangesCandidate) && x.Kind == Update && !x.Refused &&
		e.LSP != nil && e.LSP.Delegate && dissect.FindTLV[*dissect.LSPErrorCode](e.LSP.TLVs) == nil
}

func (e *StatefulEntry) assumeUpdate() {
	x, after := e.Answers, &e.steering
	asked := x.Label.Steering.OrNone()
	if x.StatesColor && (!after.HasColor || after.Color != asked.Color) {
		after.Color, after.HasColor, after.colorAssumed = asked.Color, true, true
	}
	if x.ChangesCandidate {
		after.Candidate = asked.Candidate
		after.Candidate.assumed = asked.Candidate.Exists()
	}
}

func (e *StatefulEntry) readColorAndCandidate(before *Steering) {
	if e.confirmsSteering() {
		e.assumeUpdate()
	} else if before.HasColor && e.Kind == Report && e.Alive && !e.Table.AllRequestsSeenFor(e.Known) {
		e.steering.colorAssumed = true // the report may acknowledge an unseen update
	}
	e.readColor()
	e.readCandidate()
	// The removal of a path says nothing of the one that replaces it.
	if e.Kind == Report && e.LSP.Remove && e.Known != nil && (before.HasColor || before.Candidate.Exists()) {
		e.steering.copyColorAndCandidate(before)
	}
}

func (s *Steering) copyColorAndCandidate(from *Steering) {
	bindings := s.Bindings
	*s = *from
	s.Bindings = bindings
}

// readColor ignores the TLV beside an SR Policy association (RFC 9863 §2).
func (e *StatefulEntry) readColor() {
	if tlv := dissect.FindTLV[*dissect.Color](e.LSP.TLVs); tlv != nil && !e.HasPolicyAssociation() {
		e.trustReport()
		e.stated.Color, e.stated.HasColor = tlv.Color, true
		e.steering.Color, e.steering.HasColor, e.steering.colorAssumed = tlv.Color, true, false
	}
}

// HasPolicyAssociation reports that the entry has one of RFC 9862, however faulty.
func (e *StatefulEntry) HasPolicyAssociation() bool {
	return slices.ContainsFunc(e.Associations, func(a *dissect.Association) bool { return a.Type == dissect.AssociationSRPolicy })
}
