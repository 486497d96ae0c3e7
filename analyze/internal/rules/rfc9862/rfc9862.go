// Package rfc9862 judges SR Policies: their advertisement, their association and the identity of their candidate paths.
package rfc9862

import (
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
)

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 9862",
	Rules: []*judge.Rule{
		capabilityIncomplete, notAdvertised, associationMissing, tlvUnsupported, requestUnsupported,
		associationID, identifierInvalid, colorZero, pathIDMissing, originWrong, nameInvalid, nameLong, tlvDuplicate, dropStateFromPCE,
		several, policyChanged, pathIDChanged, pathIDDuplicate, bindingConflict,
	},
	Observers: slices.Concat(
		judge.On(noteLateIdentity),
		answers.Grounds(judge.Code(6, 21), hasMandatoryTLVs),
		answers.Grounds(judge.Code(6, 22), hasAssociation),
		answers.Grounds(judge.Code(10, 44), exchangedCapability),
	),
}
