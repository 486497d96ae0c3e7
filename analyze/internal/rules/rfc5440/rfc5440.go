// Package rfc5440 judges the base protocol: messages, sessions, path requests and
// replies, and the PCErr that answers a fault of any document.
package rfc5440

import "github.com/pcepdump/pcepdump/analyze/internal/judge"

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
	Observers: grounds,
}
