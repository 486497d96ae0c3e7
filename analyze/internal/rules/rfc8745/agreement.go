package rfc8745

import (
	"fmt"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/members"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

var tunnelMismatch = &judge.Rule{
	ID: "ppag-tunnel-mismatch", Section: "4.5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 9),
	Summary:    "Members of a path protection group have different Tunnel IDs",
	Meaning:    "All LSPs of the group must belong to one TE tunnel. Tunnel ID 0 on a path that is not yet signalled matches any.",
	Why:        "The protection LSP protects another tunnel than the working one.",
	UsualCause: "The PCC gives each LSP a tunnel of its own, or two tunnels were given one association ID.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedProtection) {
		if other := members.Differing(v, j.Joined, track.TunnelID); other != nil {
			members.Blame(v, j.Joined, other, track.TunnelID, "%s has Tunnel ID %d in path protection %s, where %s has %d.",
				j.Label, j.TunnelID, j.Key, members.Name(j.Joined, other), other.TunnelID)
		}
	}),
}

var endpointMismatch = &judge.Rule{
	ID: "ppag-endpoint-mismatch", Section: "4.5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 9),
	Summary:    "Members of a path protection group have different end points",
	Meaning:    "All LSPs of the group must have one source and one destination, by LSP-IDENTIFIERS or END-POINTS. An unspecified address matches any.",
	Why:        "After a switch-over the traffic would leave at another node.",
	UsualCause: "Two addresses of one router are used, or two tunnels were given one association ID.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedProtection) {
		for _, end := range [...]track.Trait{track.Destination, track.Source} {
			if other := members.Differing(v, j.Joined, end); other != nil {
				members.Blame(v, j.Joined, other, end, "%s has %s %s in path protection %s, where %s has %s.",
					j.Label, end, j.End(end), j.Key, members.Name(j.Joined, other), other.End(end))
				return
			}
		}
	}),
}

func typeOf(s *track.Statement) string {
	return fmt.Sprintf("0x%02x (%s)", uint8(s.ProtectionType()), s.ProtectionType())
}

var typeMismatch = &judge.Rule{
	ID: "ppag-type-mismatch", Section: "4.5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 6),
	Summary:    "Members of a path protection group have different protection types",
	Meaning:    "All LSPs of the group must state one type. A member without the Path Protection Association TLV states none.",
	Why:        "The two ends cannot agree on how to switch over, or on how many members are allowed.",
	UsualCause: "The type is filled in only for the protection LSP, and left at 0 for the working one.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedProtection) {
		if other := members.Differing(v, j.Joined, track.Scheme); other != nil {
			members.Blame(v, j.Joined, other, track.Scheme, "%s has protection type %s in %s, where %s has %s.",
				j.Label, typeOf(&j.Statement), j.Key, members.Name(j.Joined, other), typeOf(&other.Statement))
		}
	}),
}

var conflict = &judge.Rule{
	ID: "ppag-conflict", Section: "4.5", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(26, 6),
	Summary:    "Two groups disagree on a path's role or protection type",
	Meaning:    "A path may be in several path protection groups only if they agree on what it is. Two paths of one LSP may differ.",
	Why:        "RSVP-TE signals one role and one type for a path.",
	UsualCause: "An LSP is moved to a new group without the R flag for the old one.",
	Judge: judge.On(func(v *judge.Verdict, j *track.JoinedProtection) {
		for other := range j.OtherGroups {
			typesDiffer := j.Differs(&other.Statement, track.Scheme)
			if !v.Sure(other.SenderKnew) || !v.Breaks(typesDiffer || j.Role() != other.Role()) {
				continue
			}
			switch {
			case !members.Clashes(v, j.Joined):
			case typesDiffer:
				v.Blame(j.Where(track.Scheme), "%s has protection type %s in %s, and %s in %s.", j.Label, typeOf(&j.Statement), j.Key, typeOf(&other.Statement), other.Key)
			default:
				v.Blame(j.Where(j.Role()), "%s is a %s LSP in %s, and a %s LSP in %s.", j.Label, j.Role(), j.Key, other.Role(), other.Key)
			}
			return
		}
	}),
}
