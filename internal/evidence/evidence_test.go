package evidence_test

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/evidence"
	"github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/internal/input/pceps/pcepstest"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/output/story"
	"github.com/pcepdump/pcepdump/reassembly"
)

const router, controller, tail = "10.44.55.66", "10.77.88.99", "172.29.31.41"

func read(t *testing.T, input pipeline.Input, options analyze.Options, files ...[]byte) (analyze.Result, []string) {
	t.Helper()
	for i, file := range files {
		input.Files = append(input.Files, pipeline.File{Name: fmt.Sprint("file", i), Reader: bytes.NewReader(file)})
	}
	analyzer := analyze.New(options)
	stats, err := pipeline.Run(t.Context(), input, func(b *pipeline.Batch) error {
		analyzer.HandleAll(b.Events)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return analyzer.Result(), stats.Files
}

func judge(t *testing.T, file []byte) analyze.Result {
	t.Helper()
	result, _ := read(t, pipeline.Input{}, analyze.DefaultOptions(), file)
	return result
}

func tryExtract(t *testing.T, request evidence.Request, files ...[]byte) (*evidence.Extract, []byte, error) {
	t.Helper()
	input, options := pipeline.Input{}, analyze.DefaultOptions()
	job, err := evidence.Start(request, &input, &options)
	if err != nil {
		t.Fatal(err)
	}
	defer job.Close()
	x, err := job.Finish(read(t, input, options, files...))
	if err != nil {
		return nil, nil, err
	}
	defer x.Close()
	var written bytes.Buffer
	err = x.Write(&written)
	return x, written.Bytes(), err
}

func extract(t *testing.T, request evidence.Request, files ...[]byte) (*evidence.Extract, []byte) {
	t.Helper()
	x, written, err := tryExtract(t, request, files...)
	if err != nil {
		t.Fatal(err)
	}
	return x, written
}

func rulesOf(result analyze.Result) (rules []string) {
	for _, f := range result.Findings {
		rules = append(rules, string(f.Rule.ID))
	}
	return rules
}

func wantRules(t *testing.T, file []byte, want ...string) {
	t.Helper()
	if got := rulesOf(judge(t, file)); !slices.Equal(got, want) {
		t.Errorf("the extract has %q, want %q", got, want)
	}
}

func wantNoSecret(t *testing.T, file []byte, others ...string) {
	t.Helper()
	secrets := append([]string{"acme", "bank"}, others...)
	for _, address := range []string{router, controller, tail} {
		secrets = append(secrets, address, string(netip.MustParseAddr(address).AsSlice()))
	}
	for _, secret := range secrets {
		if bytes.Contains(file, []byte(secret)) {
			t.Errorf("the extract holds %q", secret)
		}
	}
}

func tunnel(id int) pcep.Tunnel {
	return pcep.Tunnel{
		PLSPID: uint32(id), Name: fmt.Sprint("acme-bank-", id), Flags: pcep.Up | pcep.Delegate,
		Source: router, Destination: tail, TunnelID: uint16(id), LSPID: 1, Route: pcep.Hops(tail),
	}
}

func connect(c *fixtures.Capture, pcc string) *fixtures.Session {
	s, open := c.Connect(pcc, controller), pcep.Open(pcep.Stateful(pcep.CanUpdate))
	s.Open(open, open)
	s.Sync()
	return s
}

// renaming has an LSP change its name among other reports, and returns the frame that does.
func renaming(c *fixtures.Capture, others int) (frame int) {
	s := connect(c, router)
	for id := 1; id <= others+1; id++ {
		s.PCC.Send(tunnel(id).Report(0))
	}
	frame = s.PCC.Send(tunnel(others + 1).Named("acme-bank-new").Report(0))
	for id := 1; id <= others; id++ {
		s.PCC.Send(tunnel(id).Report(0))
	}
	return frame
}

const renamed = "name-changed"

var ofRenaming = evidence.Request{Rules: []string{renamed}}

func anonymized(r evidence.Request) evidence.Request {
	r.Anonymize = true
	return r
}

// opening counts the handshake, the Opens and their Keepalives.
const opening = 7

func TestOnlyWhatTheFindingNeedsStays(t *testing.T) {
	c := fixtures.NewCapture()
	connect(c, "10.0.0.2")
	frame := renaming(c, 300)
	x, file := extract(t, ofRenaming, c.Pcap())
	if wantRules(t, file, renamed); x.Packets != opening+2 || x.MayShrink || x.Origin(x.Asked[0]).Number != frame {
		t.Errorf("got %d packets, with the finding of frame %d; want the opening and two reports, the last from frame %d", x.Packets, x.Origin(x.Asked[0]).Number, frame)
	}
	if comment := fmt.Sprintf("(Frame %d of the original.)", frame); !bytes.Contains(file, []byte(comment)) || !bytes.Contains(file, []byte("acme-bank-new")) {
		t.Errorf("the extract lacks the comment %q, or the original's bytes", comment)
	}
}

func TestAFindingThatWasOnlyCountedCanBeChosen(t *testing.T) {
	c := fixtures.NewCapture()
	s, frame := connect(c, router), 0
	for id := 1; id <= analyze.DefaultOptions().MaxListed+5; id++ {
		s.PCC.Send(tunnel(id).Report(0))
		frame = s.PCC.Send(tunnel(id).Named(fmt.Sprint("new-", id)).Report(0))
	}
	x, file := extract(t, evidence.Request{Rules: []string{renamed}, Frames: []reassembly.Frame{{Number: frame}}}, c.Pcap())
	if wantRules(t, file, renamed); x.Origin(x.Asked[0]).Number != frame {
		t.Errorf("got the finding of frame %d, want %d", x.Origin(x.Asked[0]).Number, frame)
	}
}

func TestAFrameKeepsItsWholeMessageAndTheAnswer(t *testing.T) {
	c := fixtures.NewCapture()
	s := connect(c, router)
	s.PCC.Send(tunnel(1).Report(0))
	update := s.PCE.Send(tunnel(1).Update(1))
	s.PCC.Send(tunnel(2).Report(0))
	s.PCC.Send(tunnel(1).Report(1))
	c.SegmentSize = 20
	first := len(c.Segments()) + 1
	s.PCC.Send(tunnel(3).Report(0))
	const opens = 4
	for frame, want := range map[int]int{update: opens + 2, first: opens + 1} {
		_, file := extract(t, evidence.Request{Frames: []reassembly.Frame{{Number: frame}}}, c.Pcap())
		if got := judge(t, file).Messages; got != want {
			t.Errorf("frame %d: got %d messages, want %d", frame, got, want)
		}
	}
}

func TestAStoryLeavesOutOtherLSPs(t *testing.T) {
	c := fixtures.NewCapture()
	renaming(c, 20)
	_, file := extract(t, evidence.Request{LSP: new(story.ParseSubject("acme-bank-17", nil))}, c.Pcap())
	if got := bytes.Count(file, []byte("acme-bank-")); got != 1 || !bytes.Contains(file, []byte("acme-bank-17")) {
		t.Errorf("got %d names, want that of the one LSP", got)
	}
}

func TestSilenceKeepsItsProof(t *testing.T) {
	c := fixtures.NewCapture()
	s := connect(c, router)
	s.PCC.Send(tunnel(1).Report(0))
	s.PCE.Send(tunnel(1).Update(1))
	c.Silence(100 * time.Second) // which only the file's statistics show
	want := rulesOf(judge(t, c.Pcapng()))
	if len(want) == 0 || len(judge(t, c.Pcap()).Findings) > 0 {
		t.Fatalf("the findings %q do not rest on the clock", want)
	}
	_, file := extract(t, evidence.Request{Rules: []string{"*"}, Anonymize: true}, c.Pcapng())
	wantRules(t, file, want...)
}

func TestSeveralFiles(t *testing.T) {
	c := fixtures.NewCapture()
	frame := renaming(c, 3)
	segments := c.Segments()
	ring := [][]byte{capturetest.Plain(segments[:frame-1]), capturetest.Plain(segments[frame-1:])}
	for name, files := range map[string][][]byte{"a ring": ring, "the same twice": {c.Pcap(), c.Pcap()}} {
		t.Run(name, func(t *testing.T) {
			_, file := extract(t, anonymized(ofRenaming), files...)
			wantRules(t, file, renamed)
		})
	}
}

// TestHoweverTheBytesCame cleans whole captures, so that nothing awkward is left out.
func TestHoweverTheBytesCame(t *testing.T) {
	build := func(segmentSize int) []reassembly.Segment {
		c := fixtures.NewCapture()
		c.SegmentSize = segmentSize
		renaming(c, 2)
		return c.Segments()
	}
	whole, small := build(1448), build(7)
	last := slices.IndexFunc(small, func(s reassembly.Segment) bool { return bytes.Contains(s.Payload, []byte("new")) })
	for i := last + 1; i < len(small); i++ { // to the name of a later report
		if bytes.Contains(small[i].Payload, []byte("bank")) || bytes.Contains(small[i].Payload, []byte("acme")) {
			last = i
		}
	}
	captures := map[string][]byte{"small segments": capturetest.Plain(small)}
	for _, w := range capturetest.Wrappings() {
		captures[w.Name] = capturetest.Pcap(w.Link, capturetest.Frames(whole, w.Wrap))
	}
	var fragments []capturetest.Frame
	var twice, recut, wrapped []reassembly.Segment
	for i, s := range whole {
		for _, fragment := range capturetest.Fragments(capturetest.Datagram(s), uint16(i), 32) {
			fragments = append(fragments, capturetest.Frame{Time: s.Time, Data: capturetest.Ethernet(fragment)})
		}
		twice, recut = append(twice, s, s), append(recut, s)
		if len(s.Payload) > 10 {
			again := s
			again.Seq, again.Payload = s.Seq+9, s.Payload[9:]
			recut = append(recut, again)
		}
		if shift := -whole[0].Seq - 70; s.Src == whole[0].Src {
			s.Seq += shift
		} else {
			s.Ack += shift
		}
		wrapped = append(wrapped, s)
	}
	captures["fragments"], captures["duplicates"] = capturetest.Pcap(1, fragments), capturetest.Plain(twice)
	captures["retransmitted in other cuts"], captures["sequence numbers that wrap"] = capturetest.Plain(recut), capturetest.Plain(wrapped)
	swapped := slices.Clone(small)
	swapped[last-1], swapped[last] = swapped[last], swapped[last-1]
	captures["reordered"] = capturetest.Plain(swapped)

	lossy := map[string][]byte{
		"a gap in a message": capturetest.Plain(slices.Delete(slices.Clone(small), last-1, last)),
		"the end in a name":  capturetest.Plain(small[:last+1]),
	}
	snapped := capturetest.Frames(whole, capturetest.Ethernet)
	copy(snapped[len(snapped)-4:], capturetest.Snap(snapped[len(snapped)-4:], 100))
	lossy["a snap length"] = capturetest.Pcap(1, snapped)

	for i, group := range []map[string][]byte{captures, lossy} {
		for name, original := range group {
			t.Run(name, func(t *testing.T) {
				x, file := extract(t, evidence.Request{Anonymize: true}, original)
				wantRules(t, file, renamed)
				wantNoSecret(t, file)
				if blanked := x.Anonymized.Blanked; len(blanked) != i {
					t.Errorf("blanked %v, want %d kinds", blanked, i)
				}
			})
		}
	}
}

func TestAMessageBetweenTwoGapsIsStillFound(t *testing.T) {
	c := fixtures.NewCapture()
	s := connect(c, router)
	c.Miss(func() { s.PCC.Send(tunnel(1).Report(0)) })
	c.SegmentSize = len(tunnel(2).Report(0)) + 40
	last := s.PCC.Send(tunnel(2).Report(0), tunnel(3).Report(0))
	original := capturetest.Plain(c.Segments()[:last-1])
	_, file := extract(t, evidence.Request{Anonymize: true}, original)
	if !bytes.Contains(original, []byte("acme-bank-2")) || bytes.Contains(original, tunnel(3).Report(0)) {
		t.Fatal("the capture does not end inside the last report")
	}
	if got, want := judge(t, file).Messages, judge(t, original).Messages; got != want {
		t.Errorf("got %d messages, want %d", got, want)
	}
	wantNoSecret(t, file)
}

func TestPCEPS(t *testing.T) {
	c := fixtures.NewCapture()
	renaming(c, 1)
	secured := pcepstest.Secure(t, c.Segments(), pcepstest.Options{})
	late := capturetest.Plain(secured.Segments[len(secured.Segments)-6:])
	for name, file := range map[string][]byte{"with secrets": secured.Pcapng(), "without": secured.Pcap(), "begun late": late} {
		if _, _, err := tryExtract(t, evidence.Request{Anonymize: true}, file); err == nil || !strings.Contains(err.Error(), "encrypted PCEPS") {
			t.Errorf("%s: got %v, want a refusal", name, err)
		}
	}
	x, file := extract(t, ofRenaming, secured.Pcapng())
	if secret := bytes.Fields(secured.KeyLog)[2]; !x.NeedsKeys || bytes.Contains(file, secret) {
		t.Errorf("NeedsKeys is %v, or the extract holds a secret", x.NeedsKeys)
	}
	wantRules(t, slices.Concat(capturetest.Little.Pcapng(nil), secured.SecretsBlock(), file), renamed)
}

// The vendor's bytes are all that tells the two Opens apart.
func TestBlankingMustNotAccuse(t *testing.T) {
	c := fixtures.NewCapture()
	s := c.Connect(router, controller)
	open := func(data string) pcep.Message { return pcep.Open(pcep.VendorTLV(2636, []byte(data))) }
	s.PCE.Send(pcep.Open())
	s.PCC.Send(open("acme"))
	s.PCE.Send(pcep.Error(pcep.Code(1, 4), pcep.OpenObject(10, 40, 1)))
	s.PCC.Send(open("bank"))
	_, _, err := tryExtract(t, evidence.Request{Anonymize: true}, c.Pcap())
	if err == nil || !strings.Contains(err.Error(), "that the input lacks") {
		t.Errorf("got %v, want a refusal; the input has %q", err, rulesOf(judge(t, c.Pcap())))
	}
}
