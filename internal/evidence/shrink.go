package evidence

import (
	"github.com/pcepdump/pcepdump/internal/evidence/tape"
	"github.com/pcepdump/pcepdump/reassembly"
)

// effort is how many packets the trials may read in all. It is no time limit, so that the same input gives the same extract.
const effort = 400_000

// A shrinker leaves out packets for as long as the goal is met. Those that are not pinned are loose.
type shrinker struct {
	job   *Job
	goal  *goal
	best  *tape.Tape
	loose int
	spent int
	err   error
}

// shrink returns a new tape, and whether every packet of it was tried.
func (j *Job) shrink(whole *tape.Tape, g *goal) (least *tape.Tape, finished bool, err error) {
	s := &shrinker{job: j, goal: g}
	beforeLastPinned := 0
	s.best, err = whole.Filter(func(e *tape.Entry) bool {
		if g.pinned.hold(e) {
			beforeLastPinned = s.loose
		} else {
			s.loose++
		}
		return true
	})
	if err != nil {
		return nil, false, err
	}
	// Most findings need nothing else, or only what came before.
	if !s.dropRun(0, s.loose) && !s.dropRun(beforeLastPinned, s.loose) {
		for size := (s.loose - beforeLastPinned + 1) / 2; size > 0 && s.mayGoOn(); size /= 2 {
			s.dropRun(max(0, s.loose-size), s.loose)
		}
	}
	s.drop(func(_ int, e *tape.Entry) bool {
		return e.IsClock() || len(e.Segment.Payload) == 0 && e.Segment.Flags == reassembly.ACK
	})
	for size := (s.loose + 1) / 2; size > 0 && s.mayGoOn(); {
		// One packet may be needed only because of another, so single ones are tried until none goes.
		if dropped := s.sweep(size); size > 1 || !dropped {
			size /= 2
		}
	}
	if s.err != nil {
		s.best.Close()
		return nil, false, s.err
	}
	return s.best, s.loose == 0 || s.mayGoOn(), nil
}

func (s *shrinker) mayGoOn() bool { return s.err == nil && s.spent < effort }

// sweep tries to drop each run of the size, from the end.
func (s *shrinker) sweep(size int) (dropped bool) {
	for end := s.loose; end > 0 && s.mayGoOn(); end -= size {
		dropped = s.dropRun(max(0, end-size), end) || dropped
	}
	return dropped
}

func (s *shrinker) dropRun(from, to int) bool {
	return s.drop(func(index int, _ *tape.Entry) bool { return from <= index && index < to })
}

// drop leaves out the loose entries that are chosen, if the goal is met without them.
func (s *shrinker) drop(chosen func(index int, e *tape.Entry) bool) bool {
	if s.err != nil || s.loose == 0 {
		return false
	}
	index := -1
	trial, err := s.best.Filter(func(e *tape.Entry) bool {
		if s.goal.pinned.hold(e) {
			return true
		}
		index++
		return !chosen(index, e)
	})
	if s.err = err; err != nil {
		return false
	}
	defer func() { trial.Close() }()
	dropped := s.best.Len() - trial.Len()
	if dropped == 0 {
		return false
	}
	s.spent += trial.Len()
	judged, err := s.job.judge(trial.Each, s.job.listingAll(), s.goal.pinned)
	if s.err = err; err != nil || !s.goal.isMetBy(judged) {
		return false
	}
	s.best, trial, s.loose = trial, s.best, s.loose-dropped
	return true
}
