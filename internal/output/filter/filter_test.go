package filter_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/output/filter"
)

// lab returns a capture of these messages:
//
//	1, 2 Opens   3, 4 Keepalives   5 gold and silver in one report   6 end of sync
//	7 PCUpd of gold   8 its PCErr   9 PCReq   10 silver removed   11 malformed
func lab() []byte {
	gold := pcep.Tunnel{
		PLSPID: 1, Name: "gold", Flags: pcep.Delegate | pcep.Up | pcep.Sync, Source: "192.0.2.1", Destination: "192.0.2.9", TunnelID: 10, LSPID: 2,
		Route:  append(pcep.Hops("198.51.100.1"), pcep.SRLGs(7, 9)),
		Groups: []pcep.Object{pcep.Association(1, 7, "192.0.2.1", pcep.Working(pcep.OnePlusOne))},
	}
	silver := pcep.Tunnel{
		PLSPID: 2, Name: "silver", Flags: pcep.Create | pcep.Sync, Source: "192.0.2.1", Destination: "192.0.2.9", TunnelID: 11, LSPID: 1,
		Route: []pcep.Subobject{pcep.NodeSegment(16010, "192.0.2.9")}, Attributes: []pcep.Object{pcep.Vendor(2636, []byte{1})},
	}
	c := fixtures.NewCapture()
	s := c.Connect("2001:db8::1", "2001:db8:1::100")
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate | pcep.CanInstantiate))
	s.Open(open, open)
	s.PCC.Send(pcep.Batch(gold.Report(0), silver.Report(0)), pcep.EndOfSync())
	s.PCE.Send(pcep.Update(pcep.SRP(12), pcep.LSP(1, pcep.Delegate), pcep.ERO()))
	c.Silence(time.Second)
	s.PCC.Send(pcep.Error(pcep.SRP(12), pcep.Code(26, 10)))
	s.PCC.Send(pcep.Request(pcep.RP(5, 0), pcep.EndPoints("192.0.2.1", "192.0.2.9")))
	s.PCC.Send(pcep.Report(pcep.LSP(2, pcep.Remove|pcep.Create), pcep.ERO()))
	s.PCC.Send(pcep.Notify(pcep.Notification(1, 1).Patch(3, 40)))
	return c.Pcap()
}

func eachMessage(t testing.TB, visit func(*analyze.Judged)) { eachMessageOf(t, lab(), visit) }

func eachMessageOf(t testing.TB, capture []byte, visit func(*analyze.Judged)) {
	options := analyze.DefaultOptions()
	options.OnMessage = visit
	analyzer := analyze.New(options)
	input := pipeline.Input{Files: []pipeline.File{{Name: "lab", Reader: bytes.NewReader(capture)}}}
	_, err := pipeline.Run(context.Background(), input, func(batch *pipeline.Batch) error {
		for i := range batch.Events {
			analyzer.Handle(&batch.Events[i])
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

var selections = map[string][]analyze.MessageID{
	` `:                                   {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
	`frame == 12`:                         {5, 6},
	`session == 1 && length == 4`:         {3, 4},
	`from == "pce"`:                       {2, 4, 7},
	`src == "2001:DB8:1:0::100"`:          {2, 4, 7},
	`dst in "2001:db8::/64"`:              {2, 4, 7},
	`host not in "2001:db8:1::/48"`:       nil,
	`type == "PCErr"`:                     {8},
	`type in ["PCReq", 'PCUpd']`:          {7, 9},
	`type_code == 1 or malformed`:         {1, 2, 11},
	`object == "ASSOCIATION"`:             {5},
	`tlv_type == 38`:                      {5},
	`name contains "gol"`:                 {5, 7, 8},
	`upper(name) matches "^SIL"`:          {5, 10},
	`plsp_id == 1 && from == "pce"`:       {7},
	`plsp_id == 1`:                        {5, 7, 8},
	`2 == plsp_id`:                        {5, 10},
	`plsp_id`:                             {5, 6, 7, 8, 10},
	`lsp_id == 1 && tunnel_id in 9..10`:   {5},
	`state == "down"`:                     {5, 10},
	`delegate`:                            {5, 7},
	`delegate == false`:                   {5, 6, 10},
	`create && !sync`:                     {10},
	`remove`:                              {10},
	`hop == "198.51.100.1"`:               {5},
	`hop in "192.0.2.0/24"`:               {5},
	`label == 16010 && srlg == 9`:         {5},
	`association_type == 1`:               {5},
	`association_id == 7`:                 {5},
	`enterprise == 2636`:                  {5},
	`srp_id == 0xc || request_id == 5`:    {7, 8, 9},
	`delay > 0.5`:                         {8},
	`delay >= 2`:                          nil,
	`error == "26/010"`:                   {8},
	`error_type == 26`:                    {8},
	`frame > 12 && rule contains "malfo"`: {11},
	`severity == "error" && malformed`:    {11},

	// Each term holds for any report, and an absent field equals nothing, not even 0.
	`name == "gold" && plsp_id == 2`: {5},
	`plsp_id != 1`:                   {5, 6, 10},
	`plsp_id && !(plsp_id == 1)`:     {6, 10},
	`plsp_id == 0`:                   {6},
	// Two fields of one term come from one report.
	`plsp_id == lsp_id`:     {6},
	`plsp_id + 1 == lsp_id`: {5},
	`10 % plsp_id == 0`:     {5, 7, 8, 10},
}

func TestSelections(t *testing.T) { checkSelections(t, lab(), selections) }

func checkSelections(t *testing.T, capture []byte, selections map[string][]analyze.MessageID) {
	for expression, want := range selections {
		f, err := filter.Compile(expression)
		if err != nil {
			t.Error(err)
			continue
		}
		var got []analyze.MessageID
		eachMessageOf(t, capture, func(message *analyze.Judged) {
			if f.Match(message) {
				got = append(got, message.ID)
			}
		})
		if !slices.Equal(got, want) {
			t.Errorf("%s selects %v, want %v", expression, got, want)
		}
	}
}

func TestMistakesArePointedOut(t *testing.T) {
	// ‸ marks where the pointer must stand.
	for marked, want := range map[string]string{
		`sync && ‸plspid == 3`:        `no field "plspid"; did you mean plsp_id?`,
		`‸delegated`:                  `did you mean delegate?`,
		`‸pcep.msg == 6`:              `no field "pcep"`,
		`type == ‸"PCerr"`:            `did you mean "PCErr"?`,
		`type in ["Open", ‸"Report"]`: `the choices are Open, Keepalive`,
		`type == ‸PCErr`:              `text needs quotes: "PCErr"`,
		`type == ‸6`:                  `type is text`,
		`from == ‸"PCE"`:              `did you mean "pce"?`,
		`from == ‸"pcx"`:              `the choices are pcc, pce`,
		`state == ‸"dwon"`:            `did you mean "down"?`,
		`object == ‸"ENDPOINTS"`:      `did you mean "END-POINTS"?`,
		`rule == ‸"error-code-wrng"`:  `did you mean "error-code-wrong"?`,
		`plsp_id == ‸"3"`:             `plsp_id is a whole number`,
		`plsp_id ‸contains "3"`:       `contains needs text`,
		`plsp_id == ‸nil`:             `!plsp_id`,
		`severity ‸>= "warning"`:      `has no order`,
		`name in ‸"gold"`:             `in needs a list`,
		`error == ‸"26"`:              `error_type == 26`,
		`src == ‸"192.0.2"`:           `not an IP address`,
		`src == ‸"192.0.2.0/24"`:      `host in "192.0.2.0/24"`,
		`src in ‸"192.0.2.0/33"`:      `not a prefix`,
		`src == ‸192.0.2.1`:           `an address needs quotes`,
		`src == ‸2001:db8::1`:         `an address needs quotes: "2001:db8::1"`,
		`delay > ‸500ms`:              `seconds without a unit`,
		`name == "日本" && type ‸= 1`:   `"=" does not belong here`,
		`name == ‸"gold`:              `never closed`,
		`name == ‸“gold”`:             `curly`,
		`(plsp_id == ‸`:               `ends too soon`,
		`‸"gold"`:                     `names no field`,
		`plsp_id ‸+ 1`:                `not a condition`,
		`‸not plsp_id == 1`:           `not (plsp_id == 1)`,
		`name ‸matches "("`:           `missing closing )`,
		`plsp_id + lsp_id ‸== srp_id`: `two fields at most`,
	} {
		before, after, _ := strings.Cut(marked, "‸")
		_, err := filter.Compile(before + after)
		mistake, ok := errors.AsType[*filter.Error](err)
		if !ok || !strings.Contains(mistake.Problem, want) || mistake.Column != len([]rune(before)) {
			t.Errorf("%s: want %q, got %v", marked, want, err)
		}
	}
}

func TestErrorShowsThePlaceAndTheFields(t *testing.T) {
	_, err := filter.Compile("name == \"日\x1b\" && x")
	want := "bad filter: there is no field \"x\"\n  name == \"日\\x1b\" && x\n                      ^\nThe fields are: frame session"
	if err == nil || !strings.HasPrefix(err.Error(), want) || !strings.HasSuffix(err.Error(), " severity") {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestEveryFieldIsDocumentedAndItsExampleCompiles(t *testing.T) {
	page, err := os.ReadFile("../../../docs/filter.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, field := range filter.Fields() {
		if _, err := filter.Compile(field.Example); err != nil {
			t.Error(err)
		}
		if row := "| `" + field.Name + "` | " + field.Meaning + " | `" + field.Example + "` |"; !bytes.Contains(page, []byte(row)) {
			t.Errorf("docs/filter.md lacks the row\n%s", row)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for expression := range selections {
		f.Add(expression)
	}
	f.Fuzz(func(t *testing.T, expression string) {
		compiled, err := filter.Compile(expression)
		if err != nil {
			if strings.ContainsRune(err.Error(), '\x1b') {
				t.Errorf("the error has an escape character: %q", err)
			}
			return
		}
		eachMessage(t, func(message *analyze.Judged) { compiled.Match(message) })
	})
}
