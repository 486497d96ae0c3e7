package analyze

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

var vectorRules = []*Rule{svecRequestMissing, svecPathsOverlap}

// syncTimer is how long a PCE is advised to wait for the requests of an SVEC (RFC 5440 Appendix B).
const syncTimer = time.Minute

// maxVectors is how many SVEC objects of a side are followed at once, and
// maxVectorPaths how many of the paths of one are compared.
const (
	maxVectors     = 64
	maxVectorPaths = 64
)

// A vector is an SVEC object, kept until the SyncTimer has run out.
type vector struct {
	at     mark
	span   dissect.Span
	ids    []uint32
	wanted dissect.Disjointness
	// complete says that every request has come, or that the rest is no longer expected.
	complete bool
	paths    []computedPath
}

type computedPath struct {
	Path
	request uint32
	at      mark
}

func (v *vector) missing(sp *speaker) []uint32 {
	return slices.DeleteFunc(slices.Clone(v.ids), sp.requestIDs.has)
}

func (s *Session) expireVectors(sp *speaker) {
	for len(sp.conduct.vectors) > 0 && s.passed(sp.conduct.vectors[0].at.time.add(syncTimer)) {
		v := sp.conduct.vectors[0]
		sp.conduct.vectors = slices.Delete(sp.conduct.vectors, 0, 1)
		if v.complete {
			continue
		}
		c, missing := s.checkAt(sp, v.at), v.missing(sp)
		c.rule = svecRequestMissing
		sawAll := sp.sinceOpen && !sp.lostRequest && !sp.doubted.has(requestRPMissing) && !sp.hasSent(dissect.MessagePCNtf)
		if c.knows(len(missing) == 0 || sawAll) && c.breaks(len(missing) > 0) {
			c.blame(v.span, "The SVEC lists Request-ID %s, and no such request came in %s.", joined(missing, ", "), seconds(syncTimer))
		}
	}
}

var svecRequestMissing = &Rule{
	ID: "svec-request-missing", Citation: rfc("5440", "7.13.3"), Level: Must, Severity: Warning,
	Summary:    "An SVEC lists a request that never comes",
	Meaning:    "The requests may be spread over several messages, but all must come before the PCE's SyncTimer runs out. A minute is allowed.",
	Why:        "The PCE must cancel the whole set with Error-Type 7.",
	UsualCause: "The SVEC is built before the Request-IDs are assigned.",
	on:         onRequest | onError,
	judge: func(c *check) {
		if c.answer == nil {
			c.followVectors()
		} else if !slices.ContainsFunc(c.answer.codes, func(sent dissect.ErrorCode) bool { return sent.Type == 7 }) {
			// Refusing one request cancels the set, so the PCC may keep the rest to itself.
			for _, v := range c.receiver.conduct.vectors {
				v.complete = true
			}
		}
	},
}

// followVectors takes up the SVEC objects of a PCReq, once its last request is in hand.
func (c *check) followVectors() {
	if c.later > 0 {
		return
	}
	for _, object := range c.message.Objects {
		svec, ok := object.(*dissect.SVEC)
		if !ok || !c.knows(len(c.sender.conduct.vectors) < maxVectors) {
			continue
		}
		v := &vector{at: c.at, span: svec.Span, ids: slices.Clone(svec.RequestIDs)}
		if svec.Process {
			v.wanted = dissect.Disjointness{Link: svec.LinkDiverse, Node: svec.NodeDiverse, SRLG: svec.SRLGDiverse}
		}
		if v.complete = len(v.missing(c.sender)) == 0; v.complete {
			c.breaks(false)
		}
		c.sender.conduct.vectors = append(c.sender.conduct.vectors, v)
		c.session.watchUntil(c.at.time.add(syncTimer))
	}
}

var svecPathsOverlap = &Rule{
	ID: "svec-paths-overlap", Citation: rfc("5440", "7.13.2"), Level: Must, Severity: Warning,
	Summary: "Paths that an SVEC asks to be diverse share a node, link or SRLG",
	Meaning: "With the P flag on the SVEC, its N, L and S flags bind the PCE. " +
		"Labels and end points prove nothing, and only an unnumbered hop or an SR adjacency proves a shared link.",
	Why:        "One failure takes down both paths.",
	UsualCause: "The PCE computes each request alone.",
	on:         onReply,
	judge: func(c *check) {
		reply := c.reply
		if len(c.receiver.conduct.vectors) == 0 || len(reply.Paths) != 1 || reply.Paths[0].ERO == nil || c.asked() == nil {
			return
		}
		computed := computedPath{Path{objects: asMessage(c.message.Bytes(reply.Paths[0].ERO.Span))}, reply.RP.RequestID, c.at}
		if ends := c.requestOf(c.asked()).Endpoints; ends != nil {
			computed.Source, computed.Destination = ends.Source, ends.Destination
		}
		for _, v := range c.receiver.conduct.vectors {
			// An ID that has been answered may be used again, for a request outside the set.
			again := slices.ContainsFunc(v.paths, func(p computedPath) bool { return p.request == computed.request })
			if v.wanted != (dissect.Disjointness{}) && slices.Contains(v.ids, computed.request) && !again && len(v.paths) < maxVectorPaths {
				c.compareWithVector(v, computed)
				v.paths = append(v.paths, computed)
			}
		}
	},
}

func (c *check) compareWithVector(v *vector, computed computedPath) {
	for _, earlier := range v.paths {
		if shared := c.session.lane.breachOf(v.wanted, computed.Path, earlier.Path); c.breaks(shared != "") {
			c.blame(c.reply.Paths[0].ERO.Span, "The paths for requests %d and %d share %s, which their SVEC rules out.", earlier.request, computed.request, shared).
				because("SVEC", v.at, "").because("Other path", earlier.at, "")
			return
		}
	}
}
