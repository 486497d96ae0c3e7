package evidence

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/evidence/anonymize"
	"github.com/pcepdump/pcepdump/internal/evidence/tape"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/save"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/spool"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An Extract is a capture that has been judged, and is ready to be written.
type Extract struct {
	Packets int
	// Findings are all that it has, and Asked those of them that were asked for.
	Findings, Asked []*analyze.Finding
	// Lost counts by rule the findings of a whole capture that anonymizing has cost.
	Lost map[analyze.RuleID]int
	// Stories is how many LSPs or policies it follows.
	Stories int
	// Anonymized is nil unless it is.
	Anonymized *anonymize.Summary
	// MayShrink says that the search for the smallest was given up, and NeedsKeys that it holds PCEPS which was decrypted.
	MayShrink, NeedsKeys bool

	// pcapng lacks only the comments, which come from judging it.
	pcapng spool.Spool
	// numbers and origins translate the frames that matter.
	numbers, origins map[reassembly.Frame]reassembly.Frame
}

// Close frees the temporary file.
func (x *Extract) Close() error { return x.pcapng.Close() }

// Number returns the number in the extract of a frame that was asked for.
func (x *Extract) Number(original reassembly.Frame) int { return x.numbers[original].Number }

// Origin returns the frame that one of its findings has in the input.
func (x *Extract) Origin(f *analyze.Finding) reassembly.Frame { return x.origins[f.Frame] }

func (j *Job) write(part *tape.Tape, g *goal, options analyze.Options) (*Extract, error) {
	x := &Extract{Stories: len(g.stories), numbers: map[reassembly.Frame]reassembly.Frame{}, origins: map[reassembly.Frame]reassembly.Frame{}}
	err := j.fill(x, part, g)
	if err == nil {
		err = j.verify(x, g, options)
	}
	if err != nil {
		x.Close()
		return nil, err
	}
	return x, nil
}

func (j *Job) fill(x *Extract, part *tape.Tape, g *goal) (err error) {
	cited := frames{}
	maps.Copy(cited, g.pinned)
	for id := range g.allowed {
		cited.add(id.frame)
	}
	stream := save.NewStream(&x.pcapng)
	add := func(e *tape.Entry) {
		if e.IsClock() {
			_ = stream.Write(&e.Clock) // Close returns the first error.
		}
		for i := range e.Packets {
			_ = stream.WritePacket(&e.Packets[i])
			x.Packets++
			if here, there := (reassembly.Frame{Number: x.Packets}), e.Packets[i].Frame; cited[there] {
				x.numbers[there], x.origins[here] = here, there
			}
		}
	}
	if j.request.Anonymize {
		x.Anonymized = new(anonymize.Summary)
		*x.Anonymized, err = anonymize.Rewrite(j.tape, part, add)
	} else {
		err = part.Each(add)
	}
	return cmp.Or(err, stream.Close())
}

// verify judges the bytes themselves, as their recipient will.
func (j *Job) verify(x *Extract, g *goal, options analyze.Options) error {
	watched := frames{}
	for frame := range g.messages {
		watched.add(x.numbers[frame])
	}
	judged, err := j.judge(j.tape.Decode(x.pcapng.Reader()), options, watched)
	if err != nil {
		return err
	}
	unfaithful := func(format string, args ...any) error {
		return unfaithfulError{fmt.Sprintf(format, args...), j.request.Anonymize, len(j.files) > 1}
	}
	x.Findings, x.NeedsKeys = judged.findings, judged.encrypted
	kept := map[identity][]*analyze.Finding{}
	for _, f := range judged.findings {
		id := identityOf(f)
		if id.frame = x.Origin(f); !g.allowed[id] {
			return unfaithful("show a finding of %s that the input lacks", f.Rule.ID)
		}
		kept[id] = append(kept[id], f)
	}
	for _, asked := range g.findings {
		id := identityOf(asked)
		i := slices.IndexFunc(kept[id], func(f *analyze.Finding) bool { return codesOf(f) == codesOf(asked) })
		if i < 0 {
			return unfaithful("lose the finding of %s in %s", asked.Rule.ID, present.Frame(asked.Frame, j.files))
		}
		x.Asked = append(x.Asked, kept[id][i])
		kept[id] = slices.Delete(kept[id], i, i+1)
	}
	for frame, count := range g.messages {
		if judged.messages[x.numbers[frame]] != count {
			return unfaithful("lose a message of %s", present.Frame(frame, j.files))
		}
	}
	if j.request.IsWhole() {
		x.Lost = map[analyze.RuleID]int{}
		for id := range g.allowed {
			if kept[id] == nil {
				x.Lost[id.rule]++
			}
		}
	}
	return nil
}

// Write writes the extract as pcapng, with its findings as packet comments. They are
// those of the extract itself, and so hold nothing that it does not. The file comments are on it as a whole.
func (x *Extract) Write(w io.Writer, fileComments ...string) error {
	comments := map[int][]string{}
	for _, f := range x.Findings {
		comments[f.Frame.Number] = append(comments[f.Frame.Number], x.comment(f))
	}
	stream := save.NewStream(w, fileComments...)
	err := tape.EachRecord(x.pcapng.Reader(), func(r *capture.Record) {
		if r.Kind == capture.PacketRecord {
			_ = stream.WritePacket(&r.Packet, comments[r.Frame.Number]...) // Close returns the first error.
		} else {
			_ = stream.Write(r)
		}
	})
	return cmp.Or(err, stream.Close())
}

func (x *Extract) comment(f *analyze.Finding) string {
	body := present.OneLine(present.FindingBody(f, nil, "", present.Style{}))
	if x.Anonymized != nil && analyze.FindRule(f.Rule.ID) == nil {
		body = "A rule of the sender's own."
	}
	body += fmt.Sprintf(" (Frame %d of the original.)", x.Origin(f).Number)
	if x.Anonymized != nil {
		body = x.Anonymized.Reword(body)
	}
	return present.FindingHeading(f, nil, present.Style{}) + ": " + body
}
