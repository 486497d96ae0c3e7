package rfc8232

import (
	"math"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

func isReserved(version uint64) bool { return version == 0 || version == math.MaxUint64 }

var versionMissing = &judge.Rule{
	ID: "db-version-missing", Section: "3.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(6, 12),
	Repeat:     judge.OncePerSide,
	Summary:    "A report without LSP-DB-VERSION, though both Opens ask for it",
	Meaning:    "With the S flag in both Opens, every LSP object of a PCRpt must have the TLV, the end-of-sync marker's too.",
	Why:        "The PCE cannot tell after a reconnect whether its state is current, and must close the session.",
	UsualCause: "The flag is set by a PCC that does not implement the procedure.",
	Judge: onReportOrMarker(func(v *judge.Verdict, e *track.StatefulEntry) {
		if agreed := e.Session.Agreed.DBVersion; agreed != track.No && v.Sure(agreed) && v.Breaks(e.DBVersion == nil) {
			v.Blame(e.LSP.Span, "%s has no LSP-DB-VERSION TLV, and both Opens have the S flag.", e.Title())
		}
	}),
}

var versionReserved = &judge.Rule{
	ID: "db-version-reserved", Section: "3.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(20, 6),
	Repeat:     judge.OncePerSide,
	Summary:    "An LSP-DB version of 0 or all ones in a report",
	Meaning:    "Versions start at 1, and both values are reserved.",
	Why:        "Such a version cannot be compared with others, and in a synchronization the PCE must close the session.",
	UsualCause: "A counter that starts at 0.",
	Judge: judge.On(func(v *judge.Verdict, s *track.VersionSent) {
		var owed judge.Codes // the RFC names a PCErr only for a synchronization
		if s.Kind == track.Marker || s.Kind == track.Report && s.LSP.Sync {
			owed = v.Rule().Owes
		}
		if agreed := s.Session.Agreed.DBVersion; s.Message.Type == dissect.MessagePCRpt && agreed != track.No && v.Sure(agreed) && v.Breaks(isReserved(s.Version.Version)) {
			v.BlameOwing(owed, s.Version.Span, "%s has the reserved LSP-DB version %#x.", s.Title(), s.Version.Version)
		}
	}),
}

var versionUnexpected = &judge.Rule{
	ID: "db-version-unexpected", Section: "3.3.1", Level: judge.Should, Severity: judge.Warning,
	Repeat:     judge.OncePerSide,
	Summary:    "LSP-DB-VERSION where it is to be ignored",
	Meaning:    "In an LSP object the TLV belongs only in reports and path requests, and only with the S flag in both Opens.",
	Why:        "The sender may count on a synchronization being skipped that will not be.",
	UsualCause: "The PCC does not read the PCE's flag, or the PCE sends a report's LSP object back.",
	Judge: judge.On(func(v *judge.Verdict, s *track.VersionSent) {
		if t := s.Message.Type; t != dissect.MessagePCRpt && t != dissect.MessagePCReq {
			v.Blame(s.Version.Span, "A %s has an LSP-DB-VERSION TLV, which only a PCC may put in an LSP object.", s.Message.Type)
		} else if v.Refutes(s.Session.Agreed.DBVersion) {
			v.Blame(s.Version.Span, "%s has an LSP-DB-VERSION TLV, and the S flag is not in both Opens.", s.Title())
		}
	}),
}

var syncSkipped = &judge.Rule{
	ID: "sync-skipped", Section: "3.2", Level: judge.Must, Severity: judge.Error, Owes: judge.PCErr(20, 2),
	Summary:    "The synchronization is skipped, though the LSP-DB versions differ",
	Meaning:    "With the S flag in both Opens, a PCC may begin with an ordinary report only if both carry the same LSP-DB version.",
	Why:        "The PCE goes on with stale state.",
	UsualCause: "The PCC does not compare the PCE's version with its own.",
	Judge: judge.On(func(v *judge.Verdict, r *track.VersionedStart) {
		if v.Knows(r.Sender.SinceOpen) && v.Breaks(r.Table.Sync.SkippedOnOtherVersion) {
			v.Blame(r.LSP.Span, "The PCC skips the synchronization, and the two Opens do not have the same LSP-DB version.").Beside("PCE's Open", r.Receiver.Opening.Mark)
		}
	}),
}

// A latestVersion is a PCC's outside a synchronization, 0 for none, and the report that first had it.
type latestVersion struct {
	number uint64
	at     track.Mark
}

// isOrdered reports that a version can be compared with others. Those within a
// synchronization may be each LSP's own.
func isOrdered(s *track.Session, object *dissect.LSP, tlv *dissect.LSPDBVersion) bool {
	return tlv != nil && s.Agreed.DBVersion == track.Yes && !object.Sync && !isReserved(tlv.Version)
}

var versionUnchanged = &judge.Rule{
	ID: "db-version-unchanged", Section: "3.2", Level: judge.Must, Severity: judge.Note,
	Repeat:     judge.OncePerSide,
	Summary:    "An LSP appears, and the LSP-DB version stays as it was",
	Meaning:    "The PCC must increment the version for each change. The reports of one message, or of one grace period (--grace), may share a version.",
	Why:        "After a reconnect the versions match, and a synchronization that was needed is skipped.",
	UsualCause: "The version is a constant.",
	Judge: judge.On(func(v *judge.Verdict, r *track.FirstReported) {
		if !isOrdered(r.Session, r.LSP, r.DBVersion) || r.IsNew != track.Yes || r.LSP.Remove {
			return
		}
		if latest := track.Note[latestVersion](&r.Sender.Notes); v.Breaks(r.DBVersion.Version == latest.number && r.At.Time.Since(latest.at.Time) > v.Grace) {
			v.Blame(r.DBVersion.Span, "%s is new, and the LSP-DB version is still %d.", r.Label, latest.number).Beside("Earlier report", latest.at)
		}
	}),
}

var versionDecreased = &judge.Rule{
	ID: "db-version-decreased", Section: "3.2", Level: judge.Must, Severity: judge.Warning,
	Allows: judge.PCErr(20, 6), Repeat: judge.OncePerSide,
	Summary:    "The LSP-DB version goes backwards",
	Meaning:    "Within a session the version only grows, until it wraps. Reports with the S flag are not compared.",
	Why:        "After a reconnect an old version may match, and the PCE goes on with stale state.",
	UsualCause: "A version for each LSP where one for the PCC is needed.",
	Judge: judge.On(func(v *judge.Verdict, s *track.VersionSent) {
		if s.Message.Type != dissect.MessagePCRpt || !isOrdered(s.Session, s.LSP, s.Version) {
			return
		}
		latest := track.Note[latestVersion](&s.Sender.Notes)
		before, now := *latest, s.Version.Version
		if now != before.number {
			*latest = latestVersion{now, s.At}
		}
		if before.number != 0 && v.Breaks(int64(now-before.number) < 0) {
			v.Blame(s.Version.Span, "%s has LSP-DB version %d, after %d.", s.Title(), now, before.number).Beside("Earlier report", before.at)
		}
	}),
}
