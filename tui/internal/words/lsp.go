package words

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// maxVendorBytes is how much vendor data a phrase shows. The field tree has it all.
const maxVendorBytes = 32

// Steps returns the hops of a route, without the SRLGs recorded between them.
func Steps(route []dissect.Subobject) []dissect.Subobject {
	return slices.DeleteFunc(slices.Clone(route), func(hop dissect.Subobject) bool {
		_, isSRLG := hop.(*dissect.SRLGHop)
		return isSRLG
	})
}

const arrow = " → "

// Hops returns a route in one line.
func Hops(route []dissect.Subobject) string { return present.Route(route, arrow) }

// Taken returns the route that traffic takes: the recorded one, or else the intended.
func Taken(route analyze.Route) []dissect.Subobject {
	if len(Steps(route.Actual)) > 0 {
		return route.Actual
	}
	return route.Intended
}

// Vendor returns each enterprise with its data.
func Vendor(objects []*dissect.VendorInformation) string {
	var phrases []string
	for _, object := range objects {
		phrase := object.Enterprise.String()
		if data := object.Data; describesPolicy(object) {
			phrase += " SR Policy"
		} else if len(data) > maxVendorBytes {
			phrase += fmt.Sprintf(" %x… (%d bytes)", data[:maxVendorBytes], len(data))
		} else if len(data) > 0 {
			phrase += fmt.Sprintf(" %x", data)
		}
		phrases = append(phrases, phrase)
	}
	return strings.Join(phrases, ", ")
}

// describesPolicy reports that the data is shown already, as the LSP's steering.
func describesPolicy(object *dissect.VendorInformation) bool {
	return dissect.FindTLV[*dissect.Color](object.Contents) != nil
}

// Group returns "path protection group 7".
func Group(id analyze.GroupID) string {
	if policy, named := present.PolicyOfGroup(id); named {
		return "the SR Policy of " + policy.String()
	}
	return fmt.Sprintf("%s group %d", id.Type, id.ID)
}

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
