package evidence

import (
	"fmt"
	"net/netip"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/evidence/tape"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A pair is two hosts, the lower first.
type pair [2]netip.Addr

func pairOf(s *reassembly.Segment) pair {
	if a, b := s.Src.Addr(), s.Dst.Addr(); a.Less(b) {
		return pair{a, b}
	}
	return pair{s.Dst.Addr(), s.Src.Addr()}
}

// narrow returns the fewest whole connections that are judged, as far as the request goes, as the original was.
func (j *Job) narrow(original *judgement) (*tape.Tape, error) {
	g, err := newGoal(&j.request, original)
	// The finding at a frame or of an LSP may be one that was only counted, which aim will find.
	g.pinned.add(j.request.Frames...)
	if g.pinned.addSteps(original.stories); err != nil && len(j.request.Frames) == 0 && j.request.LSP == nil {
		return nil, err
	}
	circles, err := j.circles(g)
	if err != nil {
		return nil, err
	}
	for _, inside := range circles {
		part, err := j.tape.Filter(inside)
		if err != nil {
			return nil, err
		}
		judged, err := j.judge(part.Each, j.options, nil)
		if err == nil && g.isMetBy(judged) {
			return part, nil
		}
		if part.Close(); err != nil {
			return nil, err
		}
	}
	return nil, unfaithfulError{difference: "not be judged as the input is", several: len(j.files) > 1}
}

// circles returns the sets of connections to try, the likeliest first.
func (j *Job) circles(g *goal) ([]func(*tape.Entry) bool, error) {
	pairs, files, found := map[pair]bool{}, map[int]bool{}, frames{}
	err := j.tape.Each(func(e *tape.Entry) {
		if g.pinned.hold(e) {
			pairs[pairOf(&e.Segment)], files[e.Segment.Frame.File] = true, true
			for _, p := range e.Packets {
				found.add(p.Frame)
			}
		}
	})
	for _, frame := range j.request.Frames {
		if err == nil && !found[frame] {
			err = fmt.Errorf("%s is no packet of a PCEP connection, or is past the end; pcepdump dump lists the frames", present.Frame(frame, j.files))
		}
	}
	routers := map[netip.Addr]bool{}
	for _, f := range g.findings {
		for side := range reassembly.Side(2) {
			if f.Session.Role(side) == analyze.PCC {
				routers[f.Session.Address(side).Addr()] = true
			}
		}
	}
	for _, s := range g.stories {
		if s.Router != nil {
			routers[s.Router.Address] = true
		}
	}
	ofPairs := func(e *tape.Entry) bool { return e.IsClock() || pairs[pairOf(&e.Segment)] }
	ofRouters := func(e *tape.Entry) bool {
		return ofPairs(e) || routers[e.Segment.Src.Addr()] || routers[e.Segment.Dst.Addr()]
	}
	var circles []func(*tape.Entry) bool
	for _, inside := range []func(*tape.Entry) bool{ofPairs, ofRouters, func(*tape.Entry) bool { return true }} {
		// Unrelated captures may not bear being one file.
		if circles = append(circles, inside); len(files) < len(j.files) {
			circles = append(circles, func(e *tape.Entry) bool { return files[e.File()] && inside(e) })
		}
	}
	return circles, err
}
