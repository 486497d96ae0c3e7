package cli

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/table"
	"github.com/pcepdump/pcepdump/internal/readable"
)

func runShow(ctx context.Context, in *invocation) error {
	view, err := in.tableView()
	if err != nil {
		return err
	}
	in.args = in.args[1:]
	result, stats, err := in.survey(ctx)
	if err != nil {
		return err
	}
	out := &sink{path: in.output}
	shown, total, err := view.Write(out, &table.Capture{Result: result, Files: stats.Files})
	if err := out.finish(err); err != nil {
		return err
	}
	switch name := strings.Replace(view.Table.Name, "lsp", "LSP", 1); {
	case total == 0 && result.Judged == 0:
		remark(fmt.Sprintf("no %s: the input holds no PCEP that can be read; pcepdump check says why", name))
	case total == 0 && len(stats.Unread) > 0:
		remark("the part that was read shows no " + name)
	case total == 0:
		remark("the input shows no " + name + " at its end; --at-frame N shows an earlier moment")
	case shown == 0:
		remark(fmt.Sprintf("no row matches --where; without it the table has %s", readable.Count(total, "row")))
	}
	if view.Table.Name != "sessions" {
		remarkOnUnseenLSPs(result, in)
	}
	return nil
}

func (in *invocation) tableView() (view *table.View, err error) {
	if len(in.args) == 0 {
		return nil, fmt.Errorf("name a table and a capture, as in: pcepdump show lsps lab.pcap\nThe tables are %s", strings.Join(table.Names(), ", "))
	}
	view = &table.View{Format: table.Format(in.format), Style: in.style(in.output), Full: in.full}
	if view.Table, err = table.Find(in.args[0]); err != nil {
		if _, notFile := os.Stat(in.args[0]); notFile == nil {
			err = fmt.Errorf("name a table before the capture, as in: pcepdump show lsps %s\nThe tables are %s", in.args[0], strings.Join(table.Names(), ", "))
		}
		return nil, err
	}
	for _, columns := range in.sortBy {
		if err := view.SortBy(columns); err != nil {
			return nil, fmt.Errorf("--sort: %w", err)
		}
	}
	for _, condition := range in.where {
		if err := view.Where(condition); err != nil {
			return nil, fmt.Errorf("--where: %w", err)
		}
	}
	return view, nil
}

// remarkOnUnseenLSPs keeps a part of a router's LSPs from passing for all of them.
func remarkOnUnseenLSPs(result analyze.Result, in *invocation) {
	const maxNamed = 8
	var partial []string
	for _, router := range result.Routers() {
		some, all := false, false
		for _, s := range router.Sessions {
			info := s.Info()
			some, all = some || info.LSPs > 0 || !info.Complete && info.PCC.Messages > 1, all || info.AllLSPs
		}
		if some && !all {
			partial = append(partial, in.names.Show(router.Address))
		}
	}
	if len(partial) > 0 {
		remark(fmt.Sprintf("%s %s may have more LSPs: the input lacks a whole synchronization", readable.Plural(len(partial), "router"), readable.List(partial, maxNamed)))
	}
}
