package table

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/tester/simulation"
	"github.com/pcepdump/pcepdump/reassembly"
)

func judge(c *fixtures.Capture) *Capture {
	analyzer := analyze.New(analyze.DefaultOptions())
	assembler := reassembly.New(reassembly.Options{}, analyzer.Handle)
	for _, segment := range c.Segments() {
		assembler.Add(&segment)
	}
	assembler.Flush()
	return &Capture{Result: analyzer.Result()}
}

func tunnel(id uint32, name string) pcep.Tunnel {
	return pcep.Tunnel{
		PLSPID: id, Name: name, Flags: pcep.Admin | pcep.Up, Source: "192.0.2.1", Destination: "192.0.2.9",
		TunnelID: 1, LSPID: uint16(id), Route: pcep.Hops(fmt.Sprint("198.51.100.", id), "192.0.2.9"),
	}
}

func synchronize(c *fixtures.Capture, router, pce string, tunnels ...pcep.Tunnel) {
	open := pcep.Open(pcep.Stateful(pcep.CanUpdate), pcep.AssociationTypes(1))
	s := c.Connect(router, pce)
	s.Open(open, open)
	s.Sync(tunnels...)
}

func write(t *testing.T, v *View, c *Capture) string {
	t.Helper()
	var out strings.Builder
	if _, _, err := v.Write(&out, c); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// columnsOf reads the CSV back, and gives the named cells of each row.
func columnsOf(t *testing.T, v *View, c *Capture, wanted ...string) (rows []string) {
	t.Helper()
	v.Format = CSV
	records, err := csv.NewReader(strings.NewReader(write(t, v, c))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		var cells []string
		for _, name := range wanted {
			cells = append(cells, record[slices.Index(records[0], name)])
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return rows
}

func TestSortingAndFiltering(t *testing.T) {
	c := fixtures.NewCapture()
	synchronize(c, "192.0.2.10", "192.0.2.100", tunnel(10, "lsp-2"), tunnel(9, "Gold,1").With(pcep.Delegate))
	synchronize(c, "192.0.2.2", "192.0.2.100", tunnel(100, "lsp-10").Without(pcep.Up))
	capture := judge(c)
	known, _ := names.Parse([]byte("192.0.2.2 lon-pe1"))
	for _, each := range []struct{ sort, where, want string }{
		{"name", "", "Gold,1 lsp-2 lsp-10"}, {"-plsp_id", "", "lsp-10 lsp-2 Gold,1"}, {"-router,-name", "", "lsp-2 Gold,1 lsp-10"},
		{"delegated_to", "", "Gold,1 lsp-10 lsp-2"}, {"-DELEGATED-TO", "", "Gold,1 lsp-10 lsp-2"},
		{"", "state!=up", "lsp-10"}, {"", "state = UP,down", "lsp-10 Gold,1 lsp-2"}, {"", "name=gold,1", "Gold,1"},
		{"", "name~GOLD", "Gold,1"}, {"", "name!~lsp", "Gold,1"}, {"", "plsp_id>10", "lsp-10"}, {"", "plsp_id<=10", "Gold,1 lsp-2"},
		{"", "color<1", ""}, {"", "delegated_to=", "lsp-10 lsp-2"}, {"", "path=198.51.100.10", "lsp-2"},
		{"", "router=192.0.2.8/29", "Gold,1 lsp-2"}, {"", "router_name=LON-PE1", "lsp-10"}, {"", "router~lon", "lsp-10"}, {"", "router=192.0.2.2", "lsp-10"},
	} {
		v := &View{Table: lspTable(), Style: present.Style{Names: known}}
		var err error
		if each.sort != "" {
			err = v.SortBy(each.sort)
		} else {
			err = v.Where(each.where)
		}
		if got := strings.Join(columnsOf(t, v, capture, "name"), " "); err != nil || got != each.want {
			t.Errorf("%s%s gives %q, %v; want %q", each.sort, each.where, got, err, each.want)
		}
	}
	for _, bad := range []string{"", "=up", "state", "state!up", "plsp_id=x", "plsp_id>NaN", "router=nobody", "router>lon", "pce_initiated=maybe"} {
		if (&View{Table: lspTable()}).Where(bad) == nil {
			t.Errorf("%q was taken", bad)
		}
	}
}

func TestNamesFromTheWireStayText(t *testing.T) {
	for _, spellings := range [][2]string{
		{"=1+1", "'=1+1"}, {"+x", "'+x"}, {"-x", "'-x"}, {"@x", "'@x"}, {" =x", "' =x"}, {"\t=x", `\t=x`}, {`a",b`, `a",b`}, {"a\x1b[2J\n", `a\x1b[2J\n`},
	} {
		name, inCSV := spellings[0], spellings[1]
		c := fixtures.NewCapture()
		synchronize(c, "192.0.2.1", "192.0.2.100", tunnel(1, name))
		capture := judge(c)
		if got := columnsOf(t, &View{Table: lspTable()}, capture, "name"); !slices.Equal(got, []string{inCSV}) {
			t.Errorf("CSV has %q for %q", got, name)
		}
		var row struct{ Name string }
		if err := json.Unmarshal([]byte(write(t, &View{Table: lspTable(), Format: JSON}, capture)), &row); err != nil || row.Name != name {
			t.Errorf("JSON has %q for %q: %v", row.Name, name, err)
		}
		if got := write(t, &View{Table: lspTable()}, capture); strings.ContainsAny(got, "\x1b\t") || strings.Count(got, "\n") != 2 {
			t.Errorf("text has %q", got)
		}
	}
}

func TestAReasonGoesBelowInANarrowTerminal(t *testing.T) {
	c := fixtures.NewCapture()
	synchronize(c, "192.0.2.1", "192.0.2.100", tunnel(1, "東京").Without(pcep.Up).With(pcep.Delegate).Via())
	lines := strings.Split(write(t, &View{Table: lspTable(), Style: present.Style{Width: 100}}, judge(c)), "\n")
	if !strings.HasPrefix(lines[0], "ROUTER     NAME  PLSP_ID") || !strings.HasPrefix(lines[1], "192.0.2.1  東京  1 ") || !strings.HasPrefix(lines[2], "  it is delegated with no path") {
		t.Errorf("got %q", lines)
	}
}

func TestAGroupOfTwoSessionsIsOneRow(t *testing.T) {
	c := fixtures.NewCapture()
	working := tunnel(1, "w").In(pcep.Association(1, 7, "192.0.2.1", pcep.Working(pcep.OnePlusOne)))
	spare := tunnel(2, "p").Without(pcep.Up).In(pcep.Association(1, 7, "192.0.2.1", pcep.Protecting(pcep.OnePlusOne)))
	synchronize(c, "192.0.2.1", "192.0.2.100", working.With(pcep.Delegate), spare)
	synchronize(c, "192.0.2.1", "192.0.2.101", working, spare)
	got := columnsOf(t, &View{Table: groupTable()}, judge(c), "id", "up", "working", "protection", "reason")
	if want := []string{"7|1|w|p|no protection LSP is up"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLSPsAreWhatSimulatedRoutersHold(t *testing.T) {
	rows := 0
	for seed := range uint64(60) {
		run := simulation.Lawful(seed + 1)
		var want []string
		for _, router := range run.Routers {
			for _, l := range router.LSPs() {
				pce := ""
				if l.Controller.IsValid() {
					pce = l.Controller.String()
				}
				want = append(want, fmt.Sprintf("%s|%s|%d|%s|%s", router.Address(), l.Name, l.PLSPID, l.Newest().State, pce))
			}
		}
		v := &View{Table: lspTable()}
		if err := v.Where("state!=refused,no-path,unanswered"); err != nil {
			t.Fatal(err)
		}
		got := columnsOf(t, v, judge(run.Capture(simulation.Whole)), "router", "name", "plsp_id", "state", "delegated_to")
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Errorf("seed %d:\n got %q\nwant %q", run.Seed, got, want)
		}
		rows += len(got)
	}
	if rows == 0 {
		t.Error("no LSP was compared")
	}
}

func TestTheManualListsEveryColumn(t *testing.T) {
	page, err := os.ReadFile("../../../docs/tables.md")
	if err != nil {
		t.Fatal(err)
	}
	bare := strings.NewReplacer("`", "", "(", "", ")", "").Replace(string(page))
	for _, table := range tables() {
		if row := fmt.Sprintf("| %s | %s |", table.Name, strings.Join(table.columnNames(), " ")); !strings.Contains(bare, row) {
			t.Errorf("docs/tables.md lacks %s", row)
		}
	}
}
