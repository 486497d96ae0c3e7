// Package rfc9933 judges SR algorithms: that of a hop, and the one that constrains a path.
package rfc9933

import (
	"github.com/pcepdump/pcepdump/analyze/internal/answers"
	"github.com/pcepdump/pcepdump/analyze/internal/judge"
)

// Document is its rules.
var Document = judge.Document{
	Name:      "RFC 9933",
	Rules:     []*judge.Rule{notNegotiated, setupTypeWrong, fieldMissing, hopChanged, constraintNotReported, constraintDropped, constraintBroken},
	Observers: judge.On(remember).And(answers.Grounds(judge.Code(19, 33), notAdvertised)),
}
