// Package rfc8231 judges the stateful PCE: reports, updates, delegation and synchronization.
package rfc8231

import "github.com/pcepdump/pcepdump/analyze/internal/judge"

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 8231",
	Rules: []*judge.Rule{
		wrongDirection, statefulNotNegotiated, updateNotNegotiated, lspObjectNotNegotiated,
		srpMissing, lspMissing, eroMissing, objectFlags, plspIDReserved, stateReserved, updateFlags, attributeForm,
		nameNotPrintable, nameMissing, nameChanged, nameDuplicate,
		identifiersMissing, tunnelIDChanged, rroMissing, errorCodeMissing, notCarriedOut, pathDiffers,
		updateUnknownLSP, updateNotDelegated, updateUnanswered, delegationUnanswered,
		delegationWithoutPath, requestWhileDelegated, returnWithPath, returnIgnored, replyLSPUnrequested,
		srpIDUnknown, srpIDReserved, srpIDReused, srpIDNotIncreasing, srpIDEchoedAgain, oldPathSRPID, errorIDMissing,
		syncFlag, markerForm, markerContents, markerMissing, updateBeforeSync, requestBeforeSync,
		delegatedTwice, reportWithheld, sessionsDisagree,
	},
	Observers: grounds,
}
