package story

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A message is the one in hand.
type message struct {
	*analyze.Judged
	pcc reassembly.Side
	// original is Session, unless the message is replayed.
	original *analyze.Session
}

func (m *message) place() analyze.Place {
	return analyze.Place{Frame: m.Event.Frame, Time: m.Event.Time, Message: m.ID}
}

func (m *message) step(text, gist string) Step {
	return Step{Place: m.place(), Session: m.original, Text: text, gist: gist}
}

func (m *message) sender() string {
	if m.Event.From == m.pcc {
		return "The router"
	}
	return "PCE " + readable.Address(pceOf(m.Session))
}

// entriesFor returns those of a PCRpt, PCUpd or PCInitiate that are about the LSP.
func (m *message) entriesFor(ref analyze.LSPRef) (found []*dissect.LSPEntry) {
	for _, entries := range [...][]dissect.LSPEntry{m.Message.Reports, m.Message.Updates, m.Message.Initiations} {
		for i := range entries {
			if isAbout(entries[i].LSP, ref) {
				found = append(found, &entries[i])
			}
		}
	}
	return found
}

func isAbout(object *dissect.LSP, ref analyze.LSPRef) bool {
	if object == nil || object.PLSPID != 0 || ref.PLSPID != 0 {
		return object != nil && object.PLSPID == ref.PLSPID
	}
	name := dissect.FindTLV[*dissect.SymbolicPathName](object.TLVs)
	return name != nil && string(name.Name) == ref.Name
}

// describeRequest tells what an entry of a PCUpd or PCInitiate asks for.
func (m *message) describeRequest(e *dissect.LSPEntry, ref analyze.LSPRef) (text, gist string) {
	isUpdate := m.Message.Type == dissect.MessagePCUpd
	switch {
	case e.SRP != nil && e.SRP.Remove:
		return m.sender() + " asks to delete it", ""
	case isUpdate && e.LSP.Sync:
		return m.sender() + " asks for its state", ""
	case isUpdate && !e.LSP.Delegate && e.SRP != nil && e.SRP.ControlRequest, !isUpdate && e.LSP.PLSPID != 0:
		return m.sender() + " asks for control of it", ""
	case isUpdate && !e.LSP.Delegate:
		return m.sender() + " gives up control of it", ""
	}
	path := pathsOf(&e.Entry)
	if isUpdate && path == "" {
		return m.sender() + " sends an empty path", "are sent an empty path"
	}
	if isUpdate {
		return m.sender() + " sends the path " + path + forBandwidth(e.Intended.Bandwidth), ""
	}
	text = m.sender() + " asks to create it"
	if ref.Steering != nil {
		text += " (" + ref.Steering.String() + ")"
	} else if e.Endpoints != nil {
		text += ", to " + e.Endpoints.Destination.String()
	}
	if path == "" {
		return text + ", with an empty path" + forBandwidth(e.Intended.Bandwidth), ""
	}
	return text + ", on the path " + path + forBandwidth(e.Intended.Bandwidth), ""
}

// pathsOf returns the intended paths of an entry, or "" if it has no hop.
func pathsOf(e *dissect.Entry) string {
	var paths []string
	for route := range e.Routes() {
		if hops := route.Hops(); len(hops) > 0 && !route.Recorded() && (route.Attrib == nil || !route.Attrib.Reverse) {
			paths = append(paths, present.Route(hops, arrow))
		}
	}
	return strings.Join(paths, " and ")
}

func forBandwidth(b *dissect.Bandwidth) string {
	if b == nil || b.BytesPerSecond <= 0 {
		return ""
	}
	return ", for " + present.Bandwidth(b)
}

func describePathRequest(r *dissect.PathRequest) string {
	text := "The router asks for a path"
	if r.Endpoints != nil {
		text += " to " + r.Endpoints.Destination.String()
	}
	return text + forBandwidth(r.Attributes.Bandwidth)
}

func (m *message) describeReply(r *dissect.PathReply) (text, gist string) {
	if r.NoPath == nil {
		return m.sender() + " replies with the path " + pathsOf(&r.Entry), "replies with a path"
	}
	text = m.sender() + " finds no path" + m.delay()
	if reasons := r.NoPath.Reasons(); len(reasons) > 0 {
		return text + ": " + strings.ToLower(strings.Join(reasons, ", ")), "replies with no path"
	}
	return text + ", and gives no reason", "replies with no path"
}

func (m *message) describeError(e *dissect.ErrorEntry) string {
	var codes []string
	for _, object := range e.Errors {
		codes = append(codes, fmt.Sprintf("%s (%s)", object.Code, object.Code.Name()))
	}
	verb := " sends"
	if len(m.Answers) > 0 {
		verb = " refuses with"
	}
	return m.sender() + verb + " PCErr " + strings.Join(codes, " and ")
}

// delay is worth a word only if it is long.
func (m *message) delay() string {
	if len(m.Answers) != 1 || m.Answers[0].Delay < time.Second {
		return ""
	}
	return " after " + seconds(m.Answers[0].Delay)
}

// errorsFor returns the entries of a PCErr that name one of the IDs, or else all.
func (m *message) errorsFor(ids []uint32) []dissect.ErrorEntry {
	named := slices.DeleteFunc(slices.Clone(m.Message.Errors), func(e dissect.ErrorEntry) bool {
		return !slices.ContainsFunc(e.SRPs, func(srp *dissect.SRP) bool { return slices.Contains(ids, srp.ID) }) &&
			!slices.ContainsFunc(e.RPs, func(rp *dissect.RP) bool { return slices.Contains(ids, rp.RequestID) })
	})
	if len(named) == 0 {
		return m.Message.Errors
	}
	return named
}

// describeFailure spells out the error TLVs of a report, or returns "".
func describeFailure(object *dissect.LSP) string {
	const rsvpSignalling = 8 // RFC 8231 §7.3.3
	var parts []string
	spec := dissect.FindTLV[*dissect.RSVPErrorSpec](object.TLVs)
	if tlv := dissect.FindTLV[*dissect.LSPErrorCode](object.TLVs); tlv != nil && (spec == nil || tlv.Code != rsvpSignalling) {
		parts = append(parts, fmt.Sprintf("the LSP error %q", tlv.Code))
	}
	if spec != nil {
		parts = append(parts, spec.String())
	}
	return strings.Join(parts, " and ")
}
