package dump

import (
	"encoding/hex"
	"encoding/json"
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

func (s *scribe) jsonMessage(j *analyze.Judged) {
	m, t := j.Message, s.buf.add("{")
	if !s.Bare {
		t = s.jsonOrigin(t, j)
	}
	t = t.add(`"type":`).jsonString(m.Type.String()).add(`,"type_code":`).number(int(m.Type)).add(`,"length":`).number(len(m.Raw))
	if t = t.jsonObjects(j.Fields); s.Hex {
		t = text(hex.AppendEncode(t.add(`,"hex":"`), m.Raw)).add(`"`)
	}
	t = t.add(`,"findings":[`)
	for _, f := range j.Findings {
		t = s.jsonFinding(t.comma(), f)
	}
	s.buf = t.add("]}\n")
}

func (t text) jsonObjects(fields tree) text {
	if problem := fields[0].Problem; problem != "" {
		t = t.add(`,"error":`).jsonString(problem)
	}
	t = t.add(`,"objects":[`)
	for f, children := range fields.nodes() {
		if f.Kind == dissect.ObjectField {
			t = t.comma().jsonPiece(f, children)
		}
	}
	return t.add("]")
}

func (s *scribe) jsonOrigin(t text, j *analyze.Judged) text {
	e, when := j.Event, j.Event.Time.UTC()
	if len(s.files) > 1 {
		t = t.add(`"file":`).jsonString(s.files[e.Frame.File]).add(",")
	}
	t = t.add(`"frame":`).number(e.Frame.Number)
	if e.Frame.IsLine {
		t = t.add(`,"line":`).number(e.Frame.Number)
	}
	if present.HasTime(when) {
		t = text(when.AppendFormat(t.add(`,"time":"`), time.DateOnly)).add("T").clock(when).add(`Z"`)
	}
	t = t.add(`,"session":`).number(j.Session.ID()).add(`,"from":"`).add(string(j.Sender()))
	if e.Cause != reassembly.Unattributed {
		t = s.jsonEnd(t, e.Conn.Ends[e.From], `","src":"`, `","src_name":"`)
		t = s.jsonEnd(t, e.Conn.Ends[e.From.Peer()], `","dst":"`, `","dst_name":"`)
	}
	return t.add(`",`)
}

// jsonEnd adds an end of the connection that is known, and its name if it has one. A name needs no escaping.
func (s *scribe) jsonEnd(t text, end netip.AddrPort, key, nameKey string) text {
	if !end.IsValid() {
		return t
	}
	t = end.AppendTo(t.add(key))
	if name := s.Style.Names.Of(end.Addr()); name != "" {
		t = t.add(nameKey).add(name)
	}
	return t
}

// A bareFinding hides the keys of a finding that only a capture can fill.
type bareFinding struct {
	present.JSONFinding
	Message         string   `json:"message"`
	Session         struct{} `json:"session,omitzero"`
	Offender        struct{} `json:"offender,omitzero"`
	OffenderAddress struct{} `json:"offender_address,omitzero"`
	File            struct{} `json:"file,omitzero"`
	Frame           struct{} `json:"frame,omitzero"`
	RelatedFrames   struct{} `json:"related_frames,omitzero"`
}

func (s *scribe) jsonFinding(t text, f *analyze.Finding) text {
	var encoded []byte
	var err error
	if finding := present.NamedFindingJSON(f, s.files, s.Style.Names); s.Bare {
		encoded, err = json.Marshal(bareFinding{JSONFinding: finding, Message: withoutFrames(f.Text)})
	} else {
		encoded, err = json.Marshal(finding)
	}
	if err != nil {
		s.writer.fail(err)
	}
	return append(t, encoded...)
}
