package multipath_test

import (
	"slices"
	"testing"

	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/pcepext"
)

const maxPaths = 2

var attrib, reverse = pcepext.PathAttrib, pcepext.ReversePathAttrib

// A path is a route with what stands before it.
type path = []pcep.Object

func ero(labels ...uint32) pcep.Object { return pcep.ERO(pcep.Labels(labels...)...) }

// list is a forward path by way of a node of its own.
func list(id uint32, tlvs ...pcep.TLV) path {
	return path{attrib(id, 0, tlvs...), ero(16000+id, 16099)}
}

// back is a reverse path.
func back(id uint32, tlvs ...pcep.TLV) path {
	return path{reverse(id, 0, tlvs...), ero(16000+id, 16098)}
}

func srp(id uint32) pcep.Object { return pcep.SRP(id, pcep.SetupType(1)) }

func report(srpID uint32, paths ...path) pcep.Message { return reportOf(srpID, LSPObject(1), paths...) }

func reportOf(srpID uint32, lsp pcep.Object, paths ...path) pcep.Message {
	return pcep.Report(append(path{srp(srpID), lsp}, slices.Concat(paths...)...)...)
}

func update(srpID uint32, paths ...path) pcep.Message {
	return pcep.Update(append(path{srp(srpID), Target(1)}, slices.Concat(paths...)...)...)
}

// limited is the LSP object of a report with a limit of its own.
func limited(paths uint16) pcep.Object {
	return pcep.LSP(1, LSP(1).Flags, pcep.Identifiers(Router, Tail, 10, 10), pcep.Name("lsp-1"), pcepext.MultipathCapability(paths, 0))
}

func open(x *Exchange, limit uint16) {
	with := func(flags, depth uint8, paths uint16) pcep.Message {
		return pcep.Open(Stateful(), RSVPAndSR(flags, depth), pcep.AssociationTypes(1, 2), pcep.AssociationRange(2, 1000, 100),
			pcepext.MultipathCapability(paths, pcepext.MultipathWeight|pcepext.MultipathOpposite|pcepext.MultipathComposite))
	}
	x.Open(with(0, SIDDepth, limit), with(UnlimitedDepth, 0, 255))
}

func startWith(x *Exchange, limit uint16, tunnels ...pcep.Tunnel) {
	x.Dial()
	open(x, limit)
	x.Sync(tunnels...)
}

func start(x *Exchange) { startWith(x, maxPaths, SR(1, 16099)) }

// reporting is a session with one further report.
func reporting(m pcep.Message, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x)
		x.PCCSends(m, earns...)
	}
}

// refused is a session with an update that is refused with a code.
func refused(m pcep.Message, errorType, value uint8, earns ...Expectation) Script {
	return func(x *Exchange) {
		start(x)
		x.PCESends(m, earns...)
		x.PCCSends(Refusal(1, errorType, value), Rightly())
	}
}

func opposite(id uint32) pcep.TLV { return pcepext.Opposite(id, 0) }

func into(id, color uint32) path { return path{attrib(id, 0, pcepext.Color(color)), ero()} }

func TestRules(t *testing.T) {
	recorded := path{attrib(1, 0), pcep.RRO(pcep.Labels(16001, 16099)...)}
	Rules(t, "draft-ietf-pce-multipath-14", []Pair{
		{Rule: "multipath-not-negotiated", Fires: func(x *Exchange) {
			x.Start(SR(1, 16099))
			x.PCESends(update(1, list(1), list(2), list(3)), Warning("multipath-not-negotiated").Saying("PCC's Open"))
			x.PCCSends(report(1, list(1), list(2), list(3)))
			x.PastWindow()
		}, NearMiss: reporting(report(0, list(1), list(2)))},
		{
			Rule:  "multipath-limit-exceeded",
			Fires: refused(update(1, list(1), list(2), list(3)), 19, 36, Fault("multipath-limit-exceeded").Saying("3 forward paths", "install 2")),
			NearMiss: func(x *Exchange) {
				start(x)
				x.PCESends(update(1, list(1), list(2), back(3), list(4, pcepext.Backup(true))))
			},
		},
		{
			Rule:     "multipath-attrib-missing",
			Fires:    reporting(report(0, path{ero(16099)}, list(2)), Warning("multipath-attrib-missing").Saying("EROs")),
			NearMiss: reporting(report(0, list(1), list(2), recorded[1:])),
		},
		{
			Rule:     "multipath-route-missing",
			Fires:    refused(update(1, into(1, 7), into(2, 8)[:1]), 6, 9, Fault("multipath-route-missing").Saying("Path ID 2")),
			NearMiss: reporting(report(0, into(1, 7), into(2, 8))),
		},
		{
			Rule:     "multipath-id-duplicate",
			Fires:    refused(update(1, list(1), back(1)), 10, 38, Warning("multipath-id-duplicate").Saying("Path ID 1")),
			NearMiss: reporting(report(0, list(0), list(0), list(1), recorded)),
		},
		{
			Rule:     "multipath-opposite-mismatch",
			Fires:    refused(update(1, list(1, opposite(2)), back(2)), 19, 37, Warning("multipath-opposite-mismatch").Saying("other way round")),
			NearMiss: reporting(report(0, list(1, opposite(3), opposite(4)), list(2, opposite(0)), back(3, opposite(1)), back(4, opposite(1)))),
		},
		{
			Rule:     "multipath-composite-not-empty",
			Fires:    refused(update(1, list(1, pcepext.Color(7))), 19, 21, Warning("multipath-composite-not-empty").Saying("colour 7")),
			NearMiss: reporting(report(0, into(1, 7))),
		},
	}...)
}

func TestScenarios(t *testing.T) {
	three := update(1, list(1), list(2), list(3))
	reply := pcep.Reply(slices.Concat(path{pcep.RP(1, 0, pcep.SetupType(1))}, list(1), list(2), list(3))...)
	request := func(lsp ...pcep.Object) pcep.Message {
		return pcep.Request(append(path{pcep.RP(1, 0, pcep.SetupType(1)), EndPoints()}, lsp...)...)
	}
	Scenarios(t, []Scenario{
		{Name: "bare EROs are out of order, and no more", Script: reporting(report(0, path{ero(16001), ero(16002)}, list(3)), Warning("object-order"))},
		{Name: "with no ERO at all it is missing", Script: reporting(report(0, into(1, 7)[:1]), Fault("ero-missing", "6/9"))},
		{Name: "reserved bits", Script: reporting(report(0, path{attrib(1, 0).Patch(4, 1), ero(16099)}), Warning("reserved-bits"))},
		{Name: "opposites in one direction", Script: reporting(report(0, list(1, opposite(2)), list(2, opposite(1))), Warning("multipath-opposite-mismatch").Saying("R flags"))},
		{Name: "an opposite may be of another LSP", Script: reporting(report(0, list(1, opposite(9))))},
		{Name: "an LSP's limit without the capability", Script: func(x *Exchange) {
			x.Start()
			x.PCCSends(reportOf(0, limited(4), path{ero(16099)}), Warning("multipath-not-negotiated").Saying("LSP object"))
			x.PCESends(PCErr(19, 36), Rightly())
		}},
		{Name: "a confirmed duplicate is one finding", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(1, list(1), back(1)), Warning("multipath-id-duplicate"))
			x.PCCSends(report(1, list(1), back(1)))
		}},
		{Name: "no code is owed, so another is not wrong", Script: refused(three, 24, 2, Fault("multipath-limit-exceeded"))},
		{Name: "10/38 to a PCE that sent no PATH-ATTRIB", Script: func(x *Exchange) {
			start(x)
			x.PCESends(update(1, path{ero(16099)}))
			x.PCCSends(Refusal(1, 10, 38), Fault("error-unfounded"))
		}},
		{Name: "0 is no limit", Script: func(x *Exchange) {
			startWith(x, 0, SR(1, 16099))
			x.PCESends(three)
		}},
		{Name: "an LSP raises the limit", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(reportOf(0, limited(3), list(1)))
			x.PCCSends(report(0, list(1)))
			x.PastGrace()
			x.PCESends(three)
		}},
		{Name: "an LSP lowers the limit, which an update may cross", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(reportOf(0, limited(1), list(1)))
			x.PCESends(update(1, list(1), list(2)))
			x.PCCSends(Refusal(1, 19, 36), Rightly())
			x.PastGrace()
			x.PCESends(update(2, list(1), list(2)), Fault("multipath-limit-exceeded").Saying("install 1"))
		}},
		{Name: "a reply has too many paths", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(request())
			x.PCESends(reply, Fault("multipath-limit-exceeded").Saying("PCRep"))
		}},
		{Name: "a request raises the limit", Script: func(x *Exchange) {
			start(x)
			x.PCCSends(request(pcep.LSP(0, 0, pcepext.MultipathCapability(3, 0))))
			x.PCESends(reply)
		}},
	}...)
}
