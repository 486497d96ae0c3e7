package cases

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/tester/peer"
	"github.com/pcepdump/pcepdump/internal/tester/standin"
)

type faults = []peer.Fault

// matching holds the faults that a case is there to find, where those are not the usual ones.
var matching = map[string]faults{
	"rfc5440/6.2/open":                   {peer.OpenRefused},
	"rfc5440/6.2/open-invalid":           {standin.Hangs},
	"rfc5440/6.2/open-wait":              {peer.WaitEndless},
	"rfc5440/6.3/keepalives":             {peer.KeepalivesStopped},
	"rfc5440/7.1/unknown-tlv-in-open":    {peer.UnknownTLVRefused},
	"rfc5440/7.1/unknown-tlv":            {peer.UnknownTLVRefused},
	"rfc5440/7.1/unknown-tlv-in-request": {peer.UnknownTLVRefused},
	"rfc8231/5.7.3/return-delegation":    {peer.ReturnIgnored},
	"rfc8231/5.8.3/update":               {peer.RequestDropped, peer.ErrorUnfounded, peer.RouteCut},
	"rfc8281/5.4/delete":                 {peer.RequestDropped, peer.ErrorUnfounded, peer.DeletionPretended},
	"rfc8281/6/take-over":                {peer.RequestDropped},
	"rfc8232/6.2/resynchronize":          {peer.RequestDropped},
	"rfc8697/6.4/join-or-refuse":         {peer.GroupsDropped},
	"rfc7470/2/mandatory-object":         {peer.VendorNotEchoed},
	"rfc7470/3/tlv":                      {peer.VendorRefused},
	"rfc9752/2/object":                   {peer.VendorRefused},
	"rfc9752/2/object-in-update":         {peer.VendorRefused},
	"rfc9752/3/tlv":                      {peer.VendorRefused},
	"recv-srlg/5.1/request":              {peer.SRLGsMisflagged},
	"pcc/rfc8745/4.2/protected-pair":     {peer.GroupsDropped},
	"pce/rfc8745/4.5/make-before-break":  {peer.RerouteRefused},
	"pcc/rfc8800/5.1/disjoint-pair":      {peer.ErrorUnfounded, peer.GroupsDropped},
	"pcc/rfc9059/3.1/single-sided":       {peer.ErrorUnfounded, peer.GroupsDropped},
	"pcc/rfc9604/5/label":                {peer.ErrorUnfounded, peer.BindingDropped},
	"pcc/rfc9863/2/recolour":             {peer.ErrorUnfounded, peer.ColourKept},
	"rfc8623/6.1/report":                 {peer.StopsReading},
	"rfc8306/3.4/request":                {peer.RequestDropped},
	"rfc8623/5.6.3.1/instantiate":        {peer.RequestDropped},
	"pce/rfc9863/2/recolour":             {peer.ErrorUnfounded},
}

// faults returns those of the device that must fail the case.
func (s subject) faults() faults {
	for _, key := range []string{string(s.device) + "/" + s.Name, s.Name} {
		if found := matching[key]; found != nil {
			return found
		}
	}
	switch rule := analyze.FindRule(s.Breaks); {
	case rule != nil && len(rule.Errors) > 0:
		return faults{peer.ErrorWithheld, peer.ErrorMiscoded}
	case rule != nil, s.MayRefuse:
		return faults{peer.StopsReading}
	default:
		return faults{peer.ErrorUnfounded}
	}
}

// lacking takes a feature from the device, for the cases that only a device without it must refuse.
var lacking = map[string]func(*peer.Config){
	"rfc8231/5.4/not-stateful":   func(c *peer.Config) { c.Stateless = true },
	"rfc8408/5/rsvp-unsupported": func(c *peer.Config) { c.NoRSVP = true },
}

// neverReceives lists the faults that only the other kind of device is sent, or must answer.
var neverReceives = map[analyze.Role]ruleIDs{
	pcc: {
		"request-p-flag", "request-rp-missing", "request-rro-missing", "lsp-identifiers-missing", "db-version-missing", "db-version-reserved",
		"sync-skipped", "sync-before-trigger", "speaker-id-unfounded", "initiate-delegation-revoked", "sr-metric-exceeds-msd", "sr-rro-mixed",
		"p2mp-request-leaves-missing", "p2mp-s2ls-missing", "p2mp-identifiers-missing", "p2mp-state-conflict", "srv6-rro-mixed",
	},
	pce: {
		"reply-unknown-request", "update-not-delegated", "update-unknown-lsp", "srp-missing", "sync-trigger-not-negotiated",
		"initiate-name-missing", "initiate-name-in-use", "initiate-plsp-id-nonzero", "delete-unknown-lsp", "delete-not-delegated", "delete-not-initiated",
		"sr-msd-exceeded", "sr-ero-mixed", "sr-label-implicit-null", "srv6-msd-exceeded", "srv6-ero-mixed", "binding-removal-invalid",
	},
}
