package table

import (
	"cmp"
	"net/netip"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

type sessionRow struct {
	analyze.SessionInfo
	files []string
}

func sessionRows(c *Capture, yield func(*sessionRow) bool) {
	for _, s := range c.Result.Sessions {
		if !yield(&sessionRow{s.Info(), c.Files}) {
			return
		}
	}
}

func sessionTable() *Table {
	type row = sessionRow
	return newTable("sessions", sessionRows, []column[row]{
		count("session", func(r *row) int { return r.ID }),
		address("router", func(r *row) netip.Addr { return r.PCC.Address.Addr() }),
		count("router_port", func(r *row) int { return int(r.PCC.Address.Port()) }).shown(onRequest),
		address("pce", func(r *row) netip.Addr { return r.PCE.Address.Addr() }),
		count("pce_port", func(r *row) int { return int(r.PCE.Address.Port()) }).shown(onRequest),
		text("state", func(r *row) string { return sessionState(&r.SessionInfo) }),
		timestamp("start", func(r *row) analyze.Place { return r.First }),
		timestamp("end", func(r *row) analyze.Place { return r.End }),
		text("ended_by", func(r *row) string { return string(r.EndedBy) }),
		seconds("duration_seconds", (*row).duration).shown(onRequest),
		serial("first_frame", func(r *row) int { return r.First.Frame.Number }).shown(onRequest),
		serial("last_frame", func(r *row) int { return lastOf(&r.SessionInfo).Frame.Number }).shown(onRequest),
		count("messages", func(r *row) int { return r.PCC.Messages + r.PCE.Messages }).shown(onRequest),
		count("lsps", func(r *row) int { return r.LSPs }),
		seconds("sync_seconds", (*row).syncTime),
		seconds("pcc_answer_mean", func(r *row) (time.Duration, bool) { return mean(r.PCC.Answers) }).shown(onRequest),
		seconds("pcc_answer_max", func(r *row) (time.Duration, bool) { return r.PCC.Answers.Longest, r.PCC.Answers.Count > 0 }),
		seconds("pce_answer_mean", func(r *row) (time.Duration, bool) { return mean(r.PCE.Answers) }).shown(onRequest),
		seconds("pce_answer_max", func(r *row) (time.Duration, bool) { return r.PCE.Answers.Longest, r.PCE.Answers.Count > 0 }),
		flag("complete", func(r *row) bool { return r.Complete }).shown(onRequest),
		text("incomplete_reason", func(r *row) string { return r.Blind }),
		sentence("reason", func(r *row) string { return ending(&r.SessionInfo, r.files) }),
	})
}

// silent is the state of a session that is past a dead timer, though it was not seen to end.
const silent = "silent"

func sessionState(info *analyze.SessionInfo) string {
	if info.Silence != "" {
		return silent
	}
	return string(info.State)
}

func lastOf(info *analyze.SessionInfo) analyze.Place {
	if info.End.Frame.Number != 0 {
		return info.End
	}
	return info.Last
}

func ending(info *analyze.SessionInfo, files []string) string {
	phrase, last := cmp.Or(info.Ending, info.Silence), lastOf(info)
	if phrase == "" || last.Frame.Number == 0 {
		return phrase
	}
	return phrase + " (" + present.Frame(last.Frame, files) + ")"
}

func (r *sessionRow) duration() (time.Duration, bool) {
	return lastOf(&r.SessionInfo).Time.Sub(r.First.Time), present.HasTime(r.First.Time)
}

// syncTime runs from the first Open, so a capture that starts later does not know it.
func (r *sessionRow) syncTime() (time.Duration, bool) {
	return r.Synchronized.Time.Sub(r.First.Time), present.HasTime(r.Synchronized.Time) && (r.PCC.Capabilities != nil || r.PCE.Capabilities != nil)
}

func mean(times analyze.AnswerTimes) (time.Duration, bool) {
	return times.Total / time.Duration(max(times.Count, 1)), times.Count > 0
}
