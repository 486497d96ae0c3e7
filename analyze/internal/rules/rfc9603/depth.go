package rfc9603

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

var depthExceeded = &judge.Rule{
	ID: "srv6-msd-exceeded", Section: "5.1", Level: judge.Must, Severity: judge.Warning, Owes: judge.PCErr(10, 40),
	Unless:  judge.Idle | judge.Echoed,
	Summary: "An SRv6 path with more SIDs than the PCC can push",
	Meaning: "An ERO from the PCE may have at most as many SIDs as the H.Encaps MSD (type 44) in the PCC's Open, or one if that is 0. It is a warning, since the PCE may " +
		"go by the IGP's value. A PCC may carry out a path with one SID more, which a reduced header leaves out. " +
		"A reverse path is exempt, and SIDs that may be compressed are not counted.",
	Why:        "The router cannot forward on the path.",
	UsualCause: "The PCE takes the depth from a default, or from that of SR-MPLS.",
	Judge: judge.On(func(v *judge.Verdict, r *track.SRv6Routed) {
		if !r.IsToBeSetUp() {
			return
		}
		msds := announcedMSDs(r.Receiver)
		limit := maxSIDs(msds)
		if slices.ContainsFunc(msds, func(msd dissect.MSD) bool { return r.Count > int(msd.Value) }) {
			v.Allow() // the RFC does not say which type applies
		}
		if !v.Knows(limit > 0 && (r.Count <= limit || r.FirstSRv6Hop(mayBeCompressed) == nil)) || !v.Breaks(r.Count > limit) {
			return
		}
		finding := v.Blame(r.Span, "The path has %d SRv6 SIDs, and the PCC's MSD for H.Encaps allows %d.", r.Count, limit).Beside("Open", r.Receiver.Opening.Mark)
		if r.Count == limit+1 {
			finding.OwedIf(func() track.Certainty { return track.Unsure }) // H.Encaps.Red keeps the first SID out of the header
		}
	}),
}

func announcedMSDs(pcc *track.Speaker) []dissect.MSD {
	if announced := pcc.Announced(); announced != nil && announced.SRv6 != nil {
		return announced.SRv6.MSDs
	}
	return nil
}

// maxSIDs returns the limit on what a head-end pushes; 0 if none is given.
func maxSIDs(msds []dissect.MSD) int {
	if i := slices.IndexFunc(msds, func(msd dissect.MSD) bool { return msd.Type == maxHeadEncaps }); i >= 0 {
		return max(1, int(msds[i].Value)) // one SID needs no header (RFC 9352 §4.3)
	}
	return 0
}

// mayBeCompressed reports that the head-end may pack the SID into one address with
// others. That takes a behaviour from after RFC 8986, or at least the SID's structure.
// A SID that is left to the head-end may have both.
func mayBeCompressed(hop *dissect.SRv6Hop) bool {
	const lastOfRFC8986, opaque = 39, 0xffff
	if hop.Behavior == 0 || hop.Behavior == opaque {
		return hop.HasStructure || hop.NoSID
	}
	return hop.Behavior > lastOfRFC8986
}
