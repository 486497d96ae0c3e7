package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc9862 = document{"rfc9862", []*test{{
	Name: "4/candidate-path", Title: "A candidate path of a new SR Policy",
	Run: func(t *trial.Trial) { t.Provoke(newCandidate(t).Entry) },
}, {
	Name: "4/two-policies", Title: "One LSP in two SR Policies", Breaks: "policy-several",
	Run: func(t *trial.Trial) { t.Provoke(flawedCandidate(t).In(newCandidate(t).association)) },
}, {
	Name: "4.1/policy-changed", Title: "A candidate path gets another colour", Breaks: "policy-changed",
	Run: func(t *trial.Trial) {
		c := changedCandidate(t)
		c.policy.Color = newCandidate(t).policy.Color
		t.Provoke(c.Entry)
	},
}, {
	Name: "4.2/second-path", Title: "A second candidate path of one SR Policy",
	Run: func(t *trial.Trial) {
		_, second := siblings(t)
		t.Provoke(second.Entry)
	},
}, {
	Name: "4.2/path-id-changed", Title: "A candidate path gets another discriminator", Breaks: "policy-path-id-changed",
	Run: func(t *trial.Trial) {
		c := changedCandidate(t)
		c.path.Discriminator++
		t.Provoke(c.Entry)
	},
}, {
	Name: "4.2/path-id-taken", Title: "A second candidate path with the identifier of the first", Breaks: "policy-path-id-duplicate",
	Run: func(t *trial.Trial) {
		first, second := siblings(t)
		*second.path = *first.path
		t.Provoke(second.Entry)
	},
}, {
	Name: "4.4/association-id", Title: "An SR Policy association with the ID 2", Breaks: "policy-association-id",
	Run: func(t *trial.Trial) { spoilCandidate(t, func(c candidate) { c.association.ID = 2 }) },
}, {
	Name: "4.4/policy-id-missing", Title: "An SR Policy association without colour and end point", Breaks: "policy-id-invalid",
	Run: func(t *trial.Trial) {
		spoilCandidate(t, func(c candidate) { c.association.TLVs = []dissect.TLV{c.path} })
	},
}, {
	Name: "4.4/colour-zero", Title: "An SR Policy with colour 0", Breaks: "policy-colour-zero",
	Run: func(t *trial.Trial) { spoilCandidate(t, func(c candidate) { c.policy.Color = 0 }) },
}, {
	Name: "4.5/path-id-missing", Title: "An SR Policy association without SRPOLICY-CPATH-ID", Breaks: "policy-path-id-missing",
	Run: func(t *trial.Trial) {
		spoilCandidate(t, func(c candidate) { c.association.TLVs = []dissect.TLV{c.policy} })
	},
}, {
	Name: "4.5.4/preference", Title: "A candidate path gets another preference",
	Run: func(t *trial.Trial) {
		c := changedCandidate(t)
		replaceTLV(&c.association.TLVs, &dissect.Preference{Preference: 50})
		t.Provoke(c.Entry)
	},
}}}

// A candidate is an entry, with the parts that place it in an SR Policy.
type candidate struct {
	*trial.Entry
	association *dissect.Association
	policy      *dissect.ExtendedAssociationID
	path        *dissect.CandidatePathID
}

// candidateOf finds those parts. The entry of a skipped case has none, and gets blanks.
func candidateOf(e *trial.Entry) candidate {
	if len(e.Associations) == 0 {
		return candidate{e, &dissect.Association{}, &dissect.ExtendedAssociationID{}, &dissect.CandidatePathID{}}
	}
	a := e.Associations[0]
	return candidate{e, a, dissect.FindTLV[*dissect.ExtendedAssociationID](a.TLVs), dissect.FindTLV[*dissect.CandidatePathID](a.TLVs)}
}

// newCandidate returns a new path, in a policy of its own.
func newCandidate(t *trial.Trial) candidate {
	t.Need(trial.Policies)
	if t.Setup() == srv6 || !trial.SetupOf(sr).In(t.Device()) {
		return candidateOf(t.NewOf(srv6))
	}
	return candidateOf(t.NewOf(sr))
}

// flawedCandidate establishes a lawful path, and returns another to spoil.
func flawedCandidate(t *trial.Trial) candidate {
	t.Establish(newCandidate(t).Entry)
	return newCandidate(t)
}

func spoilCandidate(t *trial.Trial, spoil func(candidate)) {
	c := flawedCandidate(t)
	spoil(c)
	t.Provoke(c.Entry)
}

// changedCandidate establishes a path, and returns a change of it.
func changedCandidate(t *trial.Trial) candidate {
	l := t.Establish(newCandidate(t).Entry)
	t.LetSettle()
	return candidateOf(t.Change(l))
}

// siblings establishes a path, and returns it with a new one for the same policy.
func siblings(t *trial.Trial) (first, second candidate) {
	first = newCandidate(t)
	t.Establish(first.Entry)
	t.LetSettle()
	second = newCandidate(t)
	*second.policy = *first.policy
	return first, second
}
