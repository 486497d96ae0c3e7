package analyze_test

import (
	"bytes"
	"net/netip"
	"os"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
)

// FuzzCapture takes any bytes from a file to the findings.
func FuzzCapture(f *testing.F) {
	for _, path := range captureFiles(f) {
		file, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		if len(file) < 8<<10 { // a larger seed only slows the search
			f.Add(file)
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		analyzer := analyze.New(analyze.DefaultOptions())
		input := pipeline.Input{Files: []pipeline.File{{Name: "fuzz", Reader: bytes.NewReader(file)}}}
		_, err := pipeline.Run(t.Context(), input, func(b *pipeline.Batch) error {
			for i := range b.Events {
				analyzer.Handle(&b.Events[i])
			}
			return nil
		})
		if err == nil {
			CheckConsistent(t, analyzer.Result())
		}
	})
}

// FuzzConversation keeps TCP and the framing sound, so that the search is spent on the tracker.
func FuzzConversation(f *testing.F) {
	for i, conversation := range seedConversations(f) {
		f.Add(conversation, uint8(i))
	}
	f.Fuzz(CheckConversation)
}

// seedConversations returns this package's scenarios, a few lawful networks, the tours and the smaller captures.
func seedConversations(tb testing.TB) (conversations [][]byte) {
	scripts := tours()
	for _, s := range scenarios() {
		scripts = append(scripts, s.Script)
	}
	for seed := range uint64(5) {
		scripts = append(scripts, newNetwork(seed, map[string]int{}).run)
	}
	for _, script := range scripts {
		conversations = append(conversations, ConversationOf(script.Play().Segments(), netip.MustParseAddr(Controller)))
	}
	for _, path := range captureFiles(tb) {
		segments := readSegments(tb, path)
		if sessions := Judge(segments, analyze.DefaultOptions()).Sessions; len(sessions) == 1 && len(segments) < 100 {
			conversations = append(conversations, ConversationOf(segments, sessions[0].Info().PCE.Address.Addr()))
		}
	}
	return conversations
}

// tours hold the objects and openings that the other seeds lack, and that a search would be slow to invent.
func tours() []Script {
	pathRequests := func(x *Exchange) {
		x.Start(Kept(1))
		x.PCCSends(pcep.Batch(pcep.Request(pcep.SVEC(1, 1, 2).WithP()), Request(1, pcep.Metric(TEMetric, MetricBound, 50)), Request(2, pcep.Bandwidth(1e6).WithP())))
		x.PCESends(pcep.Reply(pcep.RP(1, 0), ERO(1), pcep.Metric(TEMetric, 0, 30)))
		x.PCESends(Reply(2))
		x.PCCSends(pcep.Request(pcep.RP(3, Reoptimization|SRLGFlag), EndPoints(), pcep.LSP(1, 0), RRO(1)))
		x.PCESends(pcep.Reply(pcep.RP(3, SRLGFlag), pcep.ERO(append(Route(3), pcep.SRLGs(7))...)))
		x.PCCSends(Request(4, VendorObject().WithP()))
		x.PCESends(Rejection(4, 4, 1))
	}
	versions := func(x *Exchange) {
		offer := pcep.Stateful(pcep.CanUpdate | pcep.IncludesDBVersion | pcep.CanTriggerResync)
		x.Establish(pcep.Open(offer, pcep.DBVersion(9), pcep.SpeakerID("edge")), pcep.Open(offer, pcep.DBVersion(9)))
		x.PCCSends(WithTLVs(LSP(1), pcep.DBVersion(10)).Report(0))
		x.PCESends(pcep.Update(pcep.SRP(1), pcep.LSP(0, pcep.Sync), pcep.ERO()))
		x.PCCSends(WithTLVs(LSP(1), pcep.DBVersion(10)).With(pcep.Sync).Report(1))
	}
	diversity := func(x *Exchange) {
		group := Disjoint(pcep.NodeDiverse, pcep.DisjointStatus(pcep.NodeDiverse), pcep.ObjectiveFunctions(15))
		x.Start(LSP(1).In(group), LSP(2).In(group))
		x.PCESends(LSP(2).Via(Route(1)...).In(group).Update(1))
		x.PCCSends(LSP(2).Via(Route(1)...).In(group).Report(1))
		x.PastWindow()
	}
	segmentRouting := func(x *Exchange) {
		adjacency := pcep.AdjacencySegment(24017, "198.51.100.1", "198.51.100.2")
		x.Start(SR(1, 16009))
		x.PCESends(FollowedBy(SR(1).Via(adjacency, pcep.NodeSegment(16009, Tail)), VendorObject()).Update(1))
		x.PCCSends(pcep.Error(pcep.SRP(1), pcep.Code(4, 1), VendorObject()))
		x.PCCSends(pcep.Request(pcep.RP(1, 0, pcep.SetupType(1)), EndPoints(), pcep.Metric(11, MetricBound, SIDDepth)))
		x.PCESends(pcep.Reply(pcep.RP(1, 0, pcep.SetupType(1)), pcep.ERO(pcep.Labels(16002, 16009)...)))
	}
	delegation := func(x *Exchange) {
		x.Start(Created(1))
		x.PCESends(Orphan(1).Via().Update(1))
		x.PCCSends(Orphan(1).Report(1))
		x.PCESends(pcep.Initiate(pcep.SRP(2), pcep.LSP(1, 0)))
		x.PCCSends(Created(1).Report(2))
	}
	startTLS := func(x *Exchange) {
		x.Dial()
		x.PCCSends(pcep.StartTLS())
		x.PCESends(PCErr(25, 3))
	}
	return []Script{pathRequests, versions, diversity, segmentRouting, delegation, startTLS}
}
