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

func (p *Printer) jsonMessage(j *analyze.Judged) {
	m, t := j.Message, p.buf.add("{")
	if !p.Bare {
		t = p.jsonOrigin(t, j)
	}
	p.buf = t.add(`"type":`).jsonString(m.Type.String()).add(`,"type_code":`).number(int(m.Type)).add(`,"length":`).number(len(m.Raw))
	p.leaveBlank(m.Raw)
	if t = p.buf; p.Hex {
		t = text(hex.AppendEncode(t.add(`,"hex":"`), m.Raw)).add(`"`)
	}
	t = t.add(`,"findings":[`)
	for _, f := range j.Findings {
		t = p.jsonFinding(t.comma(), f)
	}
	p.buf = t.add("]}\n")
}

func (t text) jsonObjects(fields []dissect.Field) text {
	if problem := fields[0].Problem; problem != "" {
		t = t.add(`,"error":`).jsonString(problem)
	}
	t = t.add(`,"objects":[`)
	for i, f := range tree(fields).nodes() {
		if f.Kind == dissect.ObjectField {
			t = t.comma().jsonPiece(tree(fields).at(i))
		}
	}
	return t.add("]")
}

func (p *Printer) jsonOrigin(t text, j *analyze.Judged) text {
	e, when := j.Event, j.Event.Time.UTC()
	if len(p.files) > 1 {
		t = t.add(`"file":`).jsonString(p.files[e.Frame.File]).add(",")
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
		t = p.jsonEnd(t, e.Conn.Ends[e.From], `","src":"`, `","src_name":"`)
		t = p.jsonEnd(t, e.Conn.Ends[e.From.Peer()], `","dst":"`, `","dst_name":"`)
	}
	return t.add(`",`)
}

// jsonEnd adds an end of the connection that is known, and its name if it has one. A name needs no escaping.
func (p *Printer) jsonEnd(t text, end netip.AddrPort, key, nameKey string) text {
	if !end.IsValid() {
		return t
	}
	t = end.AppendTo(t.add(key))
	if name := p.Style.Names.Of(end.Addr()); name != "" {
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

func (p *Printer) jsonFinding(t text, f *analyze.Finding) text {
	var encoded []byte
	var err error
	if finding := present.NamedFindingJSON(f, p.files, p.Style.Names); p.Bare {
		encoded, err = json.Marshal(bareFinding{JSONFinding: finding, Message: withoutFrames(f.Text)})
	} else {
		encoded, err = json.Marshal(finding)
	}
	if err != nil {
		p.writer.fail(err)
	}
	return append(t, encoded...)
}
