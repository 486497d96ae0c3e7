package dump

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/present/summary"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
	"github.com/pcepdump/pcepdump/reassembly"
)

func typicalReport() pcep.Message {
	return pcep.Report(pcep.SRP(4),
		pcep.LSP(3, pcep.Delegate|pcep.Up, pcep.Name("lsp-3"), pcep.Identifiers("192.0.2.1", "192.0.2.9", 1, 1)),
		pcep.Association(1, 7, "192.0.2.1", pcep.Protecting(0x08)),
		pcep.ERO(pcep.Hops("198.51.100.1", "198.51.100.2")...), pcep.Bandwidth(1e6))
}

func summaries() map[string]pcep.Message {
	return map[string]pcep.Message{
		"":                                  pcep.Keepalive(),
		"keepalive 30 s, dead timer 120 s":  pcep.Open(),
		"DeadTimer expired":                 pcep.Close(2),
		"end of synchronization":            pcep.EndOfSync(),
		`"known" (PLSP-ID 9), removed`:      pcep.Report(pcep.LSP(9, pcep.Remove)),
		`"a\x1b[2J\n" (PLSP-ID 1), down`:    pcep.Report(pcep.LSP(1, 0, pcep.Name("a\x1b[2J\n"))),
		"delete all, SRP-ID 2":              pcep.Initiate(pcep.SRP(2).WithR(), pcep.LSP(0, 0)),
		"request 5, 192.0.2.1 to 192.0.2.2": pcep.Request(pcep.RP(5, 0), pcep.EndPoints("192.0.2.1", "192.0.2.2")),
		"request 5, no path":                pcep.Reply(pcep.RP(5, 0), pcep.NoPath(0)),
		"[malformed] CLOSE":                 pcep.Close(1).Patch(7, 4)[:8].Patch(3, 8),
		"[malformed]":                       pcep.Keepalive().Patch(0, 0x40),
		"SRP; class 200":                    pcep.RawMessage(99, pcep.SRP(1), pcep.RawObject(200, 1, nil)),

		`"lsp-3" (PLSP-ID 3), up, delegated, SRP-ID 4, protection in 1+1 unidirectional group 7, 8 Mbit/s, via 198.51.100.1 > 198.51.100.2`: typicalReport(),
		"PLSP-ID 1, down, -1 bytes/s (not a rate), empty path":                                                                              pcep.Report(pcep.LSP(1, 0), pcep.ERO(), pcep.Bandwidth(-1)),
		"PLSP-ID 1, down; PLSP-ID 2, down; PLSP-ID 3, down; and 1 more": pcep.Report(
			pcep.LSP(1, 0), pcep.LSP(2, 0), pcep.LSP(3, 0), pcep.LSP(4, 0)),
		"PLSP-ID 1, returns the delegation, SRP-ID 2, via 16 17 18 19 20 21": pcep.Update(
			pcep.SRP(2), pcep.LSP(1, 0), pcep.ERO(pcep.Labels(16, 17, 18, 19, 20, 21)...)),
		`10/8 (SYMBOLIC-PATH-NAME TLV missing), "known", SRP-ID 2`: pcep.Error(pcep.SRP(2), pcep.Code(10, 8)),
	}
}

func TestSummaries(t *testing.T) {
	for want, message := range summaries() {
		got := summary.Append([]byte("> "), dissect.Decode(message), []analyze.LSPRef{{PLSPID: 9, Name: "known"}})
		if string(got) != "> "+want {
			t.Errorf("got  %s\nwant > %s", got, want)
		}
	}
}

func printBare(t *testing.T, options Options, message []byte) string {
	t.Helper()
	var out strings.Builder
	options.Bare = true
	p := NewPrinter(&out, options)
	var judged analyze.Judged
	judged.Message, judged.Fields = new(dissect.Decoder).DecodeFields(message)
	p.Message(&judged)
	if err := p.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestJSONOfEachKindOfField(t *testing.T) {
	for want, object := range map[string]pcep.Object{
		`"operational":1,"operational_name":"up","administrative":false`:       pcep.LSP(1, pcep.Up),
		`"length":8,"process":true,"ignore":false,"fields":{"bandwidth":0.5}}`: pcep.Bandwidth(0.5).WithP(),
		`{"bandwidth":null,"bandwidth_name":"NaN"}`:                            pcep.Bandwidth(float32(math.NaN())),
		`"length":4,"fields":{"name":"\"\u001b�a","name_hex":"221bff61"}`:      pcep.LSP(1, 0, pcep.Name("\"\x1b\xffa")),
		`"setup_types":[0,1],"setup_types_name":["RSVP-TE","SR"]},"tlvs":[{`:   pcep.OpenObject(1, 4, 0, pcep.SetupTypes([]uint8{0, 1}, pcep.SRCapability(0, 4))),
		`"ranges":[{"association_type":2,"association_type_name":"disjoint",`:  pcep.OpenObject(1, 4, 0, pcep.AssociationRange(2, 1, 9)),
		`{"name":"Unknown","type":999,"length":1,"raw":"ab"}`:                  pcep.LSP(1, 0, pcep.RawTLV(999, []byte{0xab})),
		`"type":18,"length":1,"error":"`:                                       pcep.LSP(1, 0, pcep.RawTLV(18, []byte{0xab})),
		`"type":65505,"length":6,"dialect":"`:                                  pcep.LSP(1, 0, pcep.RawTLV(65505, []byte{0, 0, 0, 0x45, 0x70, 0})),

		`"subobjects":[{"name":"IPv4","type":1,"length":8,"fields":{"loose":false,"address":"198.51.100.1","prefix_length":32}}]`: pcep.ERO(pcep.Hops("198.51.100.1")...),
	} {
		if got := printBare(t, Options{JSON: true}, pcep.Report(object)); !strings.Contains(got, want) {
			t.Errorf("got %swant it to hold %s", got, want)
		}
	}
}

// withNames also names the addresses that TestEveryPiecePrints sends.
func withNames() present.Style {
	known, _ := names.Parse([]byte("192.0.2.1 lon-pe1\n198.51.100.1 p1\n33.33.33.33 v4\n2121:2121:2121:2121:2121:2121:2121:2121 v6"))
	return present.Style{Names: known}
}

func TestANameFromTheWireIsNoAddress(t *testing.T) {
	for name, want := range map[string]string{
		`192.0.2.1`:         `"192.0.2.1"`,
		`a" 192.0.2.1 "`:    `"a\" 192.0.2.1 \""`,
		`192.0.2.1 \`:       `"192.0.2.1 \\"`,
		"é\xff\" 192.0.2.1": `"é\xff\" 192.0.2.1"`,
	} {
		report := pcep.Report(pcep.LSP(1, 0, pcep.Name(name)), pcep.ERO(pcep.Hops("198.51.100.1")...))
		if got := printBare(t, Options{Style: withNames()}, report); !strings.HasSuffix(got, "  "+want+" (PLSP-ID 1), down, via p1\n") {
			t.Errorf("got %swant %s via p1", got, want)
		}
	}
}

func TestAnOSPFAreaIsNoAddress(t *testing.T) {
	const ospfArea = 6
	report := pcep.Report(pcep.LSP(1, 0), pcep.ERO(pcep.RawSubobject(ospfArea, []byte{0, 0, 192, 0, 2, 1})))
	if got := printBare(t, Options{Tree: true, Style: withNames()}, report); strings.Count(got, "192.0.2.1\n") != 2 {
		t.Errorf("want the area as it is in the line and in the tree, got\n%s", got)
	}
}

// checkKeys reads one JSON value, and fails on a key that an object has twice.
func checkKeys(t *testing.T, in *json.Decoder) {
	opening, err := in.Token()
	if err != nil {
		t.Fatal(err)
	}
	if _, nested := opening.(json.Delim); !nested {
		return
	}
	for seen := map[json.Token]bool{}; in.More(); checkKeys(t, in) {
		if opening == json.Delim('{') {
			key, _ := in.Token()
			if seen[key] {
				t.Errorf("the key %q is repeated", key)
			}
			seen[key] = true
		}
	}
	_, _ = in.Token()
}

func checkOutput(t *testing.T, message []byte) {
	line := printBare(t, Options{JSON: true, Hex: true, Style: withNames()}, message)
	if !json.Valid([]byte(line)) || strings.Count(line, "\n") != 1 {
		t.Fatalf("not one line of JSON: %s", line)
	}
	checkKeys(t, json.NewDecoder(strings.NewReader(line)))
	all := line + printBare(t, Options{Tree: true, Hex: true}, message)
	if !utf8.ValidString(all) || strings.ContainsFunc(all, func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }) {
		t.Errorf("not safe for a terminal: %q", all)
	}
}

// Every object and TLV, at any likely size and with its reserved bits set.
func TestEveryPiecePrints(t *testing.T) {
	for _, size := range []int{4, 8, 12, 16, 20, 28, 36, 52} {
		body := bytes.Repeat([]byte{0x21}, size)
		var objects []pcep.Object
		for code := range uint8(100) {
			objects = append(objects, pcep.RawObject(code/2, 1+code%2, body), pcep.SRP(1, pcep.RawTLV(uint16(code), body)),
				pcep.ERO(pcep.RawSubobject(code, body[2:])))
		}
		checkOutput(t, pcep.Report(objects...))
	}
}

func FuzzOutput(f *testing.F) {
	for _, message := range summaries() {
		f.Add([]byte(message))
	}
	f.Fuzz(checkOutput)
}

// judge returns a message as an analyzer reports it.
func judge(message []byte) *analyze.Judged {
	var judged analyze.Judged
	options := analyze.DefaultOptions()
	options.OnMessage = func(j *analyze.Judged) {
		judged = analyze.Judged{ID: j.ID, Event: j.Event, Session: j.Session}
		judged.Message, judged.Fields = new(dissect.Decoder).DecodeFields(message)
	}
	ends := [2]netip.AddrPort{netip.MustParseAddrPort("192.0.2.1:4189"), netip.MustParseAddrPort("192.0.2.100:4189")}
	analyze.New(options).Handle(&reassembly.Event{
		Kind: reassembly.Message, Conn: &reassembly.Connection{ID: 1, Ends: ends}, Data: message,
		Frame: reassembly.Frame{Number: 18}, Time: time.Date(2026, 1, 1, 23, 59, 3, 70e6, time.UTC),
	})
	return &judged
}

func TestANewDayIsMarked(t *testing.T) {
	var out strings.Builder
	p, j := NewPrinter(&out, Options{}), judge(pcep.EndOfSync())
	p.Message(j)
	j.Event.Time = j.Event.Time.Add(time.Minute)
	p.Message(j)
	const rest = "  #1  PCC 192.0.2.1 > PCE 192.0.2.100  PCRpt       end of synchronization\n"
	if err := p.Close(); err != nil || out.String() != "   18  23:59:03.070000"+rest+"-- 2026-01-02\n   18  00:00:03.070000"+rest {
		t.Errorf("got %v and\n%s", err, &out)
	}
}

func TestAllProcessorsPrintWhatOneDoes(t *testing.T) {
	var capture bytes.Buffer
	if err := workload.Write(&capture, workload.Faulty, 2000); err != nil {
		t.Fatal(err)
	}
	printBy := func(step int, options Options) string {
		var out strings.Builder
		p, analysis := NewPrinter(&out, options), analyze.DefaultOptions()
		p.Observe(&analysis)
		analyzer := analyze.New(analysis)
		input := pipeline.Input{Files: []pipeline.File{{Name: "faulty", Reader: bytes.NewReader(capture.Bytes())}}}
		_, err := pipeline.Run(t.Context(), input, func(batch *pipeline.Batch) error {
			for events := range slices.Chunk(batch.Events, step) {
				p.Print(analyzer, events)
			}
			return nil
		})
		if err = errors.Join(err, p.Close()); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	odd := func(j *analyze.Judged) bool { return j.ID%2 == 1 }
	for name, options := range map[string]Options{"tree": {Tree: true}, "filtered JSON": {JSON: true, Match: odd}} {
		if atOnce := printBy(math.MaxInt, options); strings.Count(atOnce, "\n") < 1000 || atOnce != printBy(100, options) {
			t.Errorf("%s: the output is short, or depends on how it is divided", name)
		}
	}
}

func TestARepeatedNameGetsAKeyOfItsOwn(t *testing.T) {
	flag := dissect.Field{Kind: dissect.FlagField, Name: "Spare (S)"}
	code := dissect.Field{Kind: dissect.NumberField, Name: flag.Name, Meaning: "none"}
	const want = `{"spare":false,"spare_2":0,"spare_2_name":"none","spare_3":false`
	if got, _ := text("{").jsonMembers(tree{flag, code, flag}); string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFailedWriteIsNotForgotten(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	p, j := NewPrinter(writer, Options{Tree: true}), judge(typicalReport())
	for range 100 {
		p.Message(j)
	}
	if err := p.Close(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func modes() map[string]Options {
	return map[string]Options{"line": {}, "tree": {Tree: true}, "hex": {Hex: true}, "json": {JSON: true}, "names": {Tree: true, Style: withNames()}}
}

func TestAMessageAllocatesNothing(t *testing.T) {
	for name, options := range modes() {
		p, j := NewPrinter(io.Discard, options), judge(typicalReport())
		// Growing the buffers is spread over so many runs that it rounds to nothing.
		allocations := testing.AllocsPerRun(5000, func() { p.Message(j) })
		if err := p.Close(); allocations > 0 || err != nil {
			t.Errorf("%s: %v allocations, %v", name, allocations, err)
		}
	}
}

func BenchmarkMessage(b *testing.B) {
	for name, options := range modes() {
		b.Run(name, func(b *testing.B) {
			p, j := NewPrinter(io.Discard, options), judge(typicalReport())
			defer p.Close()
			for b.Loop() {
				p.Message(j)
			}
		})
	}
}
