package present

import (
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// Bandwidth returns "8 Mbit/s", or "" for nil.
func Bandwidth(bandwidth *dissect.Bandwidth) string {
	if bandwidth == nil {
		return ""
	}
	field := dissect.Field{Kind: dissect.FloatField, Unit: dissect.BytesPerSecond, Float: bandwidth.BytesPerSecond}
	return string(field.AppendValue(nil))
}

// IntendedPath returns an LSP's path, or each of its segment lists with its weight; "" if it has no hop.
func IntendedPath(route analyze.Route, arrow string) string {
	if len(route.SegmentLists) < 2 {
		return Route(route.Intended, arrow)
	}
	var lists []string
	for _, list := range route.SegmentLists {
		if !list.Reverse {
			lists = append(lists, fmt.Sprintf("%s (weight %d)", Route(list.Hops, arrow), list.Weight))
		}
	}
	return strings.Join(lists, " and ")
}
