package dump

import (
	"encoding/hex"
	"encoding/json"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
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
	t = t.add(`"frame":`).number(e.Frame.Number).add(`,"time":"`)
	t = text(when.AppendFormat(t, time.DateOnly)).add("T").clock(when)
	t = t.add(`Z","session":`).number(j.Session.ID()).add(`,"from":"`).add(string(j.Session.Role(e.From)))
	t = e.Conn.Ends[e.From].AppendTo(t.add(`","src":"`))
	t = e.Conn.Ends[e.From.Peer()].AppendTo(t.add(`","dst":"`))
	return t.add(`",`)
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
	if finding := present.FindingJSON(f, p.files); p.Bare {
		encoded, err = json.Marshal(bareFinding{JSONFinding: finding, Message: withoutFrames(f.Text)})
	} else {
		encoded, err = json.Marshal(finding)
	}
	if err != nil {
		p.writer.fail(err)
	}
	return append(t, encoded...)
}
