// Package rfc8408 judges path setup types: how they are announced, asked for and answered.
package rfc8408

import "github.com/pcepdump/pcepdump/analyze/internal/judge"

// Document is its rules.
var Document = judge.Document{
	Name: "RFC 8408",
	Rules: []*judge.Rule{
		lengthCountsPadding, noneInCommon, listEmpty,
		unsupported, reportUnsupported, mismatch, missing, notAnnounced, eroMismatch,
	},
	Observers: grounds,
}
