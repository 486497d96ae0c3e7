package words

import (
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// maxVendorBytes is how much vendor data a phrase shows. The field tree has it all.
const maxVendorBytes = 32

// LatestPath returns the newest path of an LSP, or an empty one.
func LatestPath(lsp analyze.LSP) analyze.Path {
	if len(lsp.Paths) == 0 {
		return analyze.Path{}
	}
	return lsp.Paths[len(lsp.Paths)-1]
}

// HopNames returns the steps of a route, without the SRLGs recorded between them.
func HopNames(route []dissect.Subobject) []string {
	var names []string
	for _, hop := range route {
		if _, isSRLG := hop.(*dissect.SRLGHop); !isSRLG {
			names = append(names, hop.String())
		}
	}
	return names
}

// Hops returns a route in one line.
func Hops(route []dissect.Subobject) string { return strings.Join(HopNames(route), " → ") }

// Taken returns the route that traffic takes: the recorded one, or else the intended.
func Taken(route analyze.Route) []dissect.Subobject {
	if len(HopNames(route.Actual)) > 0 {
		return route.Actual
	}
	return route.Intended
}

// Bandwidth returns "8 Mbit/s", or "" for nil.
func Bandwidth(bandwidth *dissect.Bandwidth) string {
	if bandwidth == nil {
		return ""
	}
	field := dissect.Field{Kind: dissect.FloatField, Unit: dissect.BytesPerSecond, Float: bandwidth.BytesPerSecond}
	return string(field.AppendValue(nil))
}

// Vendor returns each enterprise with its data.
func Vendor(objects []*dissect.VendorInformation) string {
	var phrases []string
	for _, object := range objects {
		phrase := object.Enterprise.String()
		if data := object.Data; len(data) > maxVendorBytes {
			phrase += fmt.Sprintf(" %x… (%d bytes)", data[:maxVendorBytes], len(data))
		} else if len(data) > 0 {
			phrase += fmt.Sprintf(" %x", data)
		}
		phrases = append(phrases, phrase)
	}
	return strings.Join(phrases, ", ")
}

// Group returns "path protection group 7".
func Group(id analyze.GroupID) string { return fmt.Sprintf("%s group %d", id.Type, id.ID) }

// RoleIn returns the part that an LSP plays in a group.
func RoleIn(session *analyze.Session, id analyze.GroupID, lsp dissect.PLSPID) analyze.MemberRole {
	group, _ := session.Group(id)
	for _, member := range group.Members {
		if member.PLSPID == lsp {
			return member.Role
		}
	}
	return analyze.Plain
}
