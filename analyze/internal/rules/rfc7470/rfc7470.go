// Package rfc7470 judges vendor information in path requests.
package rfc7470

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// Document is its rules.
var Document = judge.Document{Name: "RFC 7470", Rules: []*judge.Rule{notEchoed}}

var notEchoed = &judge.Rule{
	ID: "vendor-info-not-echoed", Section: "2", Level: judge.Must, Severity: judge.Note,
	Repeat:  judge.OncePerSide,
	Summary: "A path request is refused for its vendor object, which the PCErr leaves out",
	Meaning: "A PCE that does not support the Enterprise Number of a mandatory vendor object must return that object in its PCErr of Error-Type 4. " +
		"It is flagged for PCErr 4/1 (Not supported object class) and 4/2 (Not supported object Type) when the request has nothing else that could be unsupported.",
	Why:        "The PCC cannot tell which object to drop from its next request.",
	UsualCause: "The PCErr is built from the RP alone.",
	Judge: judge.On(func(v *judge.Verdict, r *answers.Refusal) {
		x, sent := r.Exchange, r.Error
		if x == nil || x.Query == nil || x.Unusable || x.Ambiguous || sent.Guessed || !slices.ContainsFunc(sent.Codes, judge.PCErr(4, 1).Or(4, 2).Cover) {
			return
		}
		if onlyVendorIsDemanding(x.Query) && v.Breaks(!sent.EchoesVendor) {
			v.Blame(sent.Span, "Request %d is refused with PCErr %s, and the PCErr does not return its VENDOR-INFORMATION object.", x.ID(), phrase.Codes(sent.Codes...)).
				Beside("Request", x.Mark)
		}
	}),
}

// onlyVendorIsDemanding reports that vendor objects are all that the request makes
// mandatory, beyond what every PCE supports.
func onlyVendorIsDemanding(query *track.Query) (found bool) {
	for _, o := range query.Objects {
		switch {
		case !o.Mandatory, o.ObjectType == 1 && (o.Class == dissect.ClassRP || o.Class == dissect.ClassEndpoints):
		case o.Class == dissect.ClassVendorInformation:
			found = true
		default:
			return false
		}
	}
	return found
}
