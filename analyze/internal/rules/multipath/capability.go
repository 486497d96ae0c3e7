package multipath

import (
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

func hasCapability(c *track.Capabilities) bool { return c.Multipath != nil }

var notNegotiated = &judge.Rule{
	ID: "multipath-not-negotiated", Section: "5.1.1", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(10, 45).Or(19, 36), Repeat: judge.OncePerSide, Unless: judge.Echoed,
	Summary:    "Multipath is used without MULTIPATH-CAP in both Opens",
	Meaning:    "A PATH-ATTRIB object, or a PCC's MULTIPATH-CAP TLV in an LSP object, needs that TLV in both Opens.",
	Why:        "A receiver without multipath refuses the message, or reads only one of its paths.",
	UsualCause: "The sender follows an earlier draft, and sends the object to every peer.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Multipathed) {
		var what string
		var at dissect.Span
		if attrib := dissect.FindObject[*dissect.PathAttrib](m.Objects); attrib != nil {
			what, at = "a PATH-ATTRIB", attrib.Span
		} else if m.Limit != nil && fromPCC(m) {
			what, at = "MULTIPATH-CAP in its LSP object", m.Limit.Span
		}
		if what != "" && v.Refutes(m.Session.InBothOpens(hasCapability)) {
			without := m.Lacking(hasCapability)
			v.Blame(at, "%s has %s, and the %s's Open lacks MULTIPATH-CAP.", subject(m), what, without).Beside("Open", without.Opening.Mark)
		}
	}),
}

func fromPCC(m *track.Multipathed) bool {
	return m.Message.Type == dissect.MessagePCRpt || m.Message.Type == dissect.MessagePCReq
}

// noLimit is more paths than a message has room for.
const noLimit = 1 << 16

// limitOf takes 0, which is reserved, for no limit too.
func limitOf(tlv *dissect.MultipathCapability) int {
	const unlimited = 255
	if tlv.MaxPaths == 0 || tlv.MaxPaths == unlimited {
		return noLimit
	}
	return int(tlv.MaxPaths)
}

// An ownLimit is what the reports of an LSP have said of its number of paths.
type ownLimit struct {
	latest, highest int
	// since is the report that changed it to latest, and last the one that repeated it last.
	since track.Position
	last  track.MessageID
}

// requestedLimit is the highest that a PCC has stated in a path request, or for the LSP that one names.
type requestedLimit int

func raiseRequestedLimit(pcc *track.Speaker, limit int) {
	highest := track.Note[requestedLimit](&pcc.Notes)
	*highest = max(*highest, requestedLimit(limit))
}

// rememberNamedLSP takes a path request for an LSP with a limit of its own. The reply need not name the LSP.
func rememberNamedLSP(_ *judge.Verdict, r *track.PathRequested) {
	if r.Known == nil {
		return
	}
	if own := track.Noted[ownLimit](&r.Known.Notes); own != nil {
		raiseRequestedLimit(r.Sender, own.highest)
	}
}

func rememberLimit(_ *judge.Verdict, m *track.Multipathed) {
	switch {
	case m.Limit == nil:
	case m.Kind == track.PathRequest:
		raiseRequestedLimit(m.Sender, limitOf(m.Limit))
	case m.Kind == track.Report && m.Known != nil:
		own, limit := track.Note[ownLimit](&m.Known.Notes), limitOf(m.Limit)
		if limit != own.latest || own.last != m.Known.Last.Message {
			own.since = m.Position()
		}
		own.latest, own.highest, own.last = limit, max(own.highest, limit), m.At.Message
		if m.Going {
			own.last = 0 // the path that stays may have another limit
		}
	}
}

// limitFor returns the most paths that the PCE can have taken the PCC to accept, and where it said so.
// The draft does not say whether an LSP's limit outlasts a report without it.
func limitFor(m *track.Multipathed, session *dissect.MultipathCapability) (limit int, stated track.Mark) {
	limit, stated = limitOf(session), m.Receiver.Opening.Mark
	if m.Known != nil {
		switch own := track.Noted[ownLimit](&m.Known.Notes); {
		case own == nil:
		case own.last == m.Known.Last.Message && (own.latest >= max(limit, own.highest) || m.SenderTookIn(own.since.Offset) == track.Yes):
			limit, stated = own.latest, own.since.Mark
		case own.highest > limit:
			limit, stated = own.highest, own.since.Mark
		}
	}
	if requested := track.Noted[requestedLimit](&m.Receiver.Notes); requested != nil {
		limit = max(limit, int(*requested))
	}
	return limit, stated
}

var limitExceeded = &judge.Rule{
	ID: "multipath-limit-exceeded", Section: "5.1.1", Level: judge.Must, Severity: judge.Error,
	Allows: judge.PCErr(19, 36), Unless: judge.Idle,
	Summary: "A PCE gives more paths than the PCC can install",
	Meaning: "The limit is in the MULTIPATH-CAP TLV of the LSP's report, or else of the PCC's Open. " +
		"Reverse paths and pure backups do not count.",
	Why:        "The router refuses the request, or spreads the traffic over fewer paths than the PCE believes.",
	UsualCause: "The PCE applies its own limit, and not the router's.",
	Judge: judge.On(func(v *judge.Verdict, m *track.Multipathed) {
		if fromPCC(m) || !hasPaths(m) {
			return
		}
		if agreed := m.Session.InBothOpens(hasCapability); !v.Sure(agreed) || agreed == track.No {
			return
		}
		count := 0
		for route := range m.EachRoute {
			// In a reply, a bare ERO may be an alternative.
			if (route.Attrib != nil || m.Message.Type != dissect.MessagePCRep) && !route.Recorded() && track.CarriesTraffic(route) {
				count++
			}
		}
		limit, stated := limitFor(m, m.Receiver.Announced().Multipath)
		v.Allow() // the PCC may count backups, or have lowered its limit
		limitSeen := m.Kind == track.Instantiation || m.Receiver.SinceOpen && (m.Known == nil && m.Label.ID == 0 || m.Table.AllReportsSeenOf(m.Known) && m.SenderKnewWhich() == track.Yes)
		if v.Breaks(count > limit) && v.Knows(limitSeen) {
			v.Blame(dissect.FindObject[*dissect.PathAttrib](m.Objects).Span, "%s has %d forward paths, and the PCC can install %d.", subject(m), count, limit).
				Beside("Limit", stated)
		}
	}),
}
