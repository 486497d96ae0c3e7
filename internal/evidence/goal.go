package evidence

import (
	"maps"
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/evidence/tape"
	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/output/story"
	"github.com/pcepdump/pcepdump/reassembly"
)

type frames map[reassembly.Frame]bool

func (set frames) add(all ...reassembly.Frame) {
	for _, frame := range all {
		set[frame] = true
	}
}

func (set frames) hold(e *tape.Entry) bool {
	return slices.ContainsFunc(e.Packets, func(p capture.Packet) bool { return set[p.Frame] })
}

// A goal is what a part of the capture must show, and what it may.
type goal struct {
	findings []*analyze.Finding
	stories  []story.Story
	says     map[statement]bool
	allowed  map[identity]bool
	// pinned frames stay in any case, and messages counts those that each must still complete.
	pinned   frames
	messages map[reassembly.Frame]int
}

// newGoal returns one also if a rule that was asked for has no finding, which is the error.
func newGoal(request *Request, j *judgement) (*goal, error) {
	chosen, err := request.choose(j)
	g := &goal{findings: chosen, allowed: identities(j.findings), pinned: frames{}}
	if len(request.Rules) == 0 {
		g.stories = j.stories
		g.pinned.add(request.Frames...)
		g.pinned.add(j.exchanged...)
	}
	g.says = statements(g.findings, g.stories)
	for _, f := range g.findings {
		g.pinned.add(f.Frame)
		for _, e := range f.Evidence {
			g.pinned.add(e.Frame)
		}
	}
	g.pinned.addSteps(g.stories)
	return g, err
}

func (set frames) addSteps(stories []story.Story) {
	for _, s := range stories {
		for _, step := range s.Steps {
			set.add(step.Frame)
		}
	}
}

func (g *goal) isMetBy(j *judgement) bool {
	for frame, count := range g.messages {
		if j.messages[frame] != count {
			return false
		}
	}
	if slices.ContainsFunc(j.findings, func(f *analyze.Finding) bool { return !g.allowed[identityOf(f)] }) {
		return false
	}
	said := statements(j.findings, j.stories)
	for s := range g.says {
		if !said[s] {
			return false
		}
	}
	return true
}

// aim sets the goal by whole connections, where no finding need go unlisted.
func (j *Job) aim(whole *tape.Tape) (*goal, error) {
	reference, err := j.judge(whole.Each, j.listingAll(), nil)
	if err != nil {
		return nil, err
	}
	g, err := newGoal(&j.request, reference)
	if err != nil {
		return nil, err
	}
	if err := g.pinOpenings(whole); err != nil {
		return nil, err
	}
	g.messages = map[reassembly.Frame]int{}
	return g, whole.NewPlayer(func(e *reassembly.Event) {
		if e.Kind == reassembly.Message && g.pinned[e.Frame] {
			g.messages[e.Frame]++
		}
	}).Play(whole.Each, nil)
}

// An opening is the frames that bring a session up. A reader asks for them first, whatever the fault.
type opening struct {
	frames           []reassembly.Frame
	opened, accepted [2]bool
	wanted           bool
}

func (o *opening) observe(e *reassembly.Event) {
	isMessage := func(t dissect.MessageType) bool { return e.Kind == reassembly.Message && e.Data[1] == byte(t) }
	switch {
	case o.accepted == [2]bool{true, true}:
		return
	case isMessage(dissect.MessageOpen):
		o.opened[e.From] = true
	case isMessage(dissect.MessageKeepalive) && o.opened[e.From.Peer()] && !o.accepted[e.From]:
		o.accepted[e.From] = true
	case e.Kind != reassembly.Attempted && e.Kind != reassembly.Accepted && e.Kind != reassembly.Established:
		return
	}
	o.frames = append(o.frames, e.Frame)
}

// pinOpenings adds the opening of each connection that has a pinned frame, and the
// end of any message that such a frame leaves unfinished.
func (g *goal) pinOpenings(t *tape.Tape) error {
	openings, added := map[*reassembly.Connection]*opening{}, frames{}
	unfinished := map[[2]netip.AddrPort]bool{}
	err := t.NewPlayer(func(e *reassembly.Event) {
		o := openings[e.Conn]
		if o == nil {
			o = new(opening)
			openings[e.Conn] = o
		}
		o.observe(e)
		o.wanted = o.wanted || g.pinned[e.Frame]
		if ends := [2]netip.AddrPort{e.Conn.Ends[e.From], e.Conn.Ends[e.From.Peer()]}; e.Kind == reassembly.Message && unfinished[ends] {
			delete(unfinished, ends)
			added.add(e.Frame)
			o.wanted = true
		}
		if e.Kind == reassembly.Ended {
			if delete(openings, e.Conn); o.wanted {
				added.add(o.frames...)
			}
		}
	}).Play(t.Each, func(e *tape.Entry) {
		if s := &e.Segment; g.pinned.hold(e) && len(s.Payload) > 0 {
			unfinished[[2]netip.AddrPort{s.Src, s.Dst}] = true
		}
	})
	maps.Copy(g.pinned, added)
	return err
}
