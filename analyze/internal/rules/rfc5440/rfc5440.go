// Package rfc5440 judges the base protocol: messages, sessions, path requests and
// replies, and the PCErr that answers a fault of any document.
package rfc5440

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
)

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 5440",
	Rules: []*judge.Rule{
		messageMalformed, messageUnknown, messageIncomplete, objectOrder, reservedBits, legacyCodePoint, privateCodePoint, objectForeign, valueImplausible,
		openFirst, openRepeated, openUnanswered, openDeadTimer, sessionIDRepeated, openUnchanged, openProposalMissing, openWaitExceeded, openTimeoutUnfounded,
		deadTimer, afterClose, duplicateSession, endedWithoutClose, closeUnfounded, keptAfterError, keptAfterClose,
		requestRPMissing, requestEndpointsMissing, requestRROMissing, requestPFlag, requestIDZero, metricDuplicate,
		requestDuringOverload, requestUnanswered, requestIDReused, requestBandwidthMissing,
		replyRPMissing, replyUnknownRequest, replyEmpty, replyPFlag, replyLooseHop, replyBoundExceeded, replyMetricMissing, replyConstraintIgnored,
		notificationRPMissing, rpFlagOutsideRequest, svecRequestMissing, svecPathsOverlap,
		errorRequestUnnamed, errorCodeWrong, errorMissing, errorCodeUnassigned, errorUnfounded, errorReported,
	},
	Observers: slices.Concat(
		answers.Lacking(judge.Code(6, 1), track.WithRP, "has an RP object"),
		answers.Lacking(judge.Code(6, 2), track.WithRRO, "has an RRO"),
		answers.Lacking(judge.Code(6, 3), track.WithEndpoints, "has an END-POINTS object"),
	),
}
