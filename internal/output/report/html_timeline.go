package report

import (
	"cmp"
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

const (
	maxTimelineSessions = 50
	// The size of a track, in the units of its SVG. Changes within one unit are drawn as one.
	trackWidth  = 500
	trackHeight = 20
)

// A timeline shows when each session lasted, and how many LSPs were delegated in it.
type timeline struct {
	Width, Height int
	Ticks         []string
	Tracks        []*track
	Omitted       string

	start time.Time
	span  time.Duration
}

// A track is one session. Those of one router follow each other, so a fail-over shows as a step.
type track struct {
	ID             int
	PCC, PCE, Note string
	X, Width       int
	Ended          bool
	// Outline is the SVG path of the number of delegated LSPs.
	Outline string
	Marks   []trackMark

	delegated     map[dissect.PLSPID]bool
	levels        []level
	peak, revoked int
}

// A level is the number of delegated LSPs from a place on the track.
type level struct{ x, count int }

// A trackMark is a finding, with its severity as Kind, or a delegation that was taken back.
type trackMark struct {
	X           int
	Kind, Title string
}

// drawTimeline returns nil if the capture spans no time.
func (r *Report) drawTimeline() (*timeline, error) {
	start, end := r.period()
	if start.IsZero() || !end.After(start) {
		return nil, nil
	}
	t := &timeline{Width: trackWidth, Height: trackHeight, start: start, span: end.Sub(start)}
	t.Ticks = convert([]time.Duration{0, t.span / 2, t.span}, t.tick)
	sessions := slices.Clone(r.notableSessions(maxTimelineSessions))
	t.Omitted = r.omittedSessionsPhrase(sessions, "--format json")
	slices.SortStableFunc(sessions, func(a, b *analyze.Session) int {
		return a.Info().PCC.Address.Addr().Compare(b.Info().PCC.Address.Addr())
	})
	tracks, fileEnds := map[int]*track{}, r.fileEnds()
	for _, session := range sessions {
		info := session.Info()
		x, until := min(t.x(info.First.Time), trackWidth-1), lastSeen(info)
		if info.Ending == "" && info.Silence == "" { // It is only between messages.
			until = fileEnds[info.Last.Frame.File]
		}
		tracks[info.ID] = &track{
			ID: info.ID, PCC: r.Names.Show(info.PCC.Address.Addr()), PCE: r.Names.Show(info.PCE.Address.Addr()),
			X: x, Width: max(1, t.x(until)-x), Ended: info.Ending != "", delegated: map[dissect.PLSPID]bool{},
		}
	}
	decoder := dissect.Decoder{DeferHops: true}
	err := r.Recording.eachMessage(func(m *recordedMessage) {
		if track := tracks[m.session]; track != nil {
			for _, report := range decoder.Decode(m.data).Reports {
				track.follow(report.LSP, t.x(m.Time), m.Frame)
			}
		}
	})
	for _, f := range r.Result.Findings {
		if track := tracks[f.Session.ID()]; track != nil && f.Severity != analyze.Note {
			track.mark(t.x(f.Time), string(f.Severity), string(f.Rule.ID), f.Frame)
		}
	}
	for _, session := range sessions {
		track := tracks[session.ID()]
		track.finish(session)
		t.Tracks = append(t.Tracks, track)
	}
	return t, err
}

func (t *timeline) x(at time.Time) int {
	return int(min(max(float64(at.Sub(t.start))/float64(t.span), 0), 1) * trackWidth)
}

func (t *timeline) tick(offset time.Duration) string {
	layout := time.TimeOnly
	if t.span < 10*time.Second {
		layout += ".000"
	} else if t.span > 12*time.Hour {
		layout = "2006-01-02 15:04"
	}
	return t.start.Add(offset).UTC().Format(layout)
}

// follow takes in the LSP object of a report, whose D flag is the PCC's word on delegation (RFC 8231 §5.7).
func (t *track) follow(lsp *dissect.LSP, x int, frame reassembly.Frame) {
	if lsp == nil || lsp.PLSPID == 0 {
		return
	}
	switch delegated := lsp.Delegate && !lsp.Remove; {
	case delegated == t.delegated[lsp.PLSPID]:
		return
	case delegated:
		t.delegated[lsp.PLSPID] = true
	default:
		delete(t.delegated, lsp.PLSPID)
		if !lsp.Remove {
			t.revoked++
			t.mark(x, "revoked", fmt.Sprintf("The delegation of PLSP-ID %d ends", lsp.PLSPID), frame)
		}
	}
	t.peak = max(t.peak, len(t.delegated))
	if last := len(t.levels) - 1; last >= 0 && x <= t.levels[last].x {
		t.levels[last].count = len(t.delegated)
	} else {
		t.levels = append(t.levels, level{x, len(t.delegated)})
	}
}

// mark leaves out what an earlier mark would hide.
func (t *track) mark(x int, kind, what string, frame reassembly.Frame) {
	const room = 3
	if !slices.ContainsFunc(t.Marks, func(m trackMark) bool { return m.Kind == kind && max(m.X-x, x-m.X) < room }) {
		t.Marks = append(t.Marks, trackMark{x, kind, fmt.Sprintf("%s (%s)", what, present.Frame(frame, nil))})
	}
}

func (t *track) finish(session *analyze.Session) {
	t.Note = "none delegated"
	if t.peak > 0 {
		var outline strings.Builder
		fmt.Fprintf(&outline, "M%d %d", t.levels[0].x, trackHeight)
		for _, l := range t.levels {
			// Rounding up keeps one LSP among thousands in sight.
			fmt.Fprintf(&outline, "H%dV%d", l.x, trackHeight-(l.count*trackHeight+t.peak-1)/t.peak)
		}
		t.Outline = fmt.Sprintf("%sH%dV%dZ", &outline, t.X+t.Width, trackHeight)
		t.Note = readable.Count(t.peak, "LSP") + " delegated"
	}
	if len(t.delegated) != t.peak {
		t.Note += fmt.Sprintf(" at most, %d at the end", len(t.delegated))
	}
	if t.revoked > 0 {
		t.Note += ", " + readable.Count(t.revoked, "delegation") + " ended"
	}
	info := session.Info()
	if ending := cmp.Or(info.Ending, info.Silence); ending != "" {
		t.Note += "; " + readable.Escape(ending)
	}
	if !info.Complete {
		t.Note += "; incomplete: " + readable.Escape(info.Blind)
	}
}

// End returns where the session's bar ends.
func (t *track) End() int { return t.X + t.Width }

// period returns when the first session starts and the last one was last seen.
func (r *Report) period() (first, last time.Time) {
	for _, session := range r.Result.Sessions {
		info := session.Info()
		if first.IsZero() || !info.First.Time.IsZero() && info.First.Time.Before(first) {
			first = info.First.Time
		}
		if seen := lastSeen(info); seen.After(last) {
			last = seen
		}
	}
	return first, last
}

// fileEnds returns the last time that each input shows of any session.
func (r *Report) fileEnds() map[int]time.Time {
	ends := map[int]time.Time{}
	for _, session := range r.Result.Sessions {
		if info := session.Info(); lastSeen(info).After(ends[info.Last.Frame.File]) {
			ends[info.Last.Frame.File] = lastSeen(info)
		}
	}
	return ends
}

func lastSeen(info analyze.SessionInfo) time.Time {
	if info.End.Time.After(info.Last.Time) {
		return info.End.Time
	}
	return info.Last.Time
}
