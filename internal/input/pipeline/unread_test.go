package pipeline

import (
	"context"
	"io"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
)

func TestAnInterruptedFileIsUnread(t *testing.T) {
	long := ct.Pcap(101, slices.Repeat([]ct.Frame{{Time: ct.Start, Data: ct.UDP(53)}}, 8*progressRecords))
	paths := files(t, long, ct.Compressions()[0].Compress(long))
	redirected, err := os.Open(paths[0].Name)
	if err != nil {
		t.Fatal(err)
	}
	defer redirected.Close()
	for _, file := range append(paths, File{"standard input", redirected}) {
		ctx, cancel := context.WithCancel(t.Context())
		stats, err := Run(ctx, Input{Files: []File{file, paths[0]}}, func(*Batch) error {
			cancel()
			time.Sleep(time.Millisecond) // lets the file be closed
			return nil
		})
		cancel()
		if err != nil || !stats.Interrupted || len(stats.Unread) != 1 || stats.BytesTotal == 0 {
			t.Fatalf("%s: stats %+v, error %v", file.Name, stats, err)
		}
		wantPhrases(t, stats.Unread[0], "interrupted in "+file.Name+" after frame")
	}
}

func TestAnInterruptedPipeIsUnreadUnlessIdle(t *testing.T) {
	session := ct.Plain(ct.IPv4().Session())
	more := ct.Pcap(1, slices.Repeat([]ct.Frame{{Time: ct.Start, Data: make([]byte, 1000)}}, 60))
	for name, test := range map[string]struct {
		before, after []byte // the interrupt
		closes        bool
		next          []File
		unread        bool
	}{
		"idle":                     {before: session},
		"tcpdump writes its last":  {before: session[:100], after: session[100:], closes: true},
		"stalled inside a packet":  {before: session[:110], unread: true},
		"killed inside a packet":   {before: session[:110], closes: true, unread: true},
		"killed with a full pipe":  {before: session, after: more, closes: true, unread: true},
		"idle before another file": {before: session, next: files(t, session), unread: true},
	} {
		synctest.Test(t, func(t *testing.T) {
			r, w := io.Pipe()
			defer w.Close()
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				_, _ = w.Write(test.before)
				synctest.Wait()
				cancel()
				synctest.Wait()
				if _, _ = w.Write(test.after); test.closes {
					w.Close()
				}
			}()
			stats, err := Run(ctx, Input{Files: append([]File{{"-", r}}, test.next...)}, discard)
			if err != nil || stats.Interrupted != test.unread || (len(stats.Unread) > 0) != test.unread {
				t.Errorf("%s: stats %+v, error %v", name, stats, err)
			}
		})
	}
}

func TestAnOldFileOutlivesInputWithoutPackets(t *testing.T) {
	old := string(ct.Plain(ct.IPv6().Session()))
	nobody := []netip.Addr{netip.MustParseAddr("203.0.113.9")}
	for input, hosts := range map[string][]netip.Addr{
		"": nil, "ssh: no route to host\n": nil, string(ct.Pcap(1, nil)): nil, old[:30]: nil, old: nobody,
		string(slices.Concat(ct.Little.Pcapng(nil), ct.Little.Statistics(0, ct.Start, ct.Little.Counter(5, 3)))): nil,
	} {
		saved := files(t, []byte(old))[0].Name
		stats, _ := Run(t.Context(), Input{Files: []File{{"-", strings.NewReader(input)}}, Hosts: hosts, Save: Save{Path: saved}}, discard)
		if now, _ := os.ReadFile(saved); string(now) != old {
			t.Errorf("%.30q cost the old file", input)
		}
		wantPhrases(t, strings.Join(stats.Remarks, " "), saved+" is as it was")
	}

	saved := files(t, []byte(strings.Repeat(old, 3)))
	want := run(t, Input{Files: files(t, ct.Plain(ct.IPv4().Session())), Save: Save{Path: saved[0].Name}})
	run(t, Input{Files: saved}).wantSameAs(t, want)
}

func TestOnlyTheHostsAreSaved(t *testing.T) {
	ours, others := otherPort().Session(), ct.Between("192.0.2.7:4189", "192.0.2.100:4189").Session()
	type form struct {
		link         uint16
		ours, others []ct.Frame
	}
	forms := map[string]form{"fragments": {1, fragmented(ours, 512, inOrder), fragmented(others, 512, inOrder)}}
	for _, w := range ct.Wrappings() {
		forms[w.Name] = form{w.Link, ct.Frames(ours, w.Wrap), ct.Frames(others, w.Wrap)}
	}
	saved := filepath.Join(t.TempDir(), "saved")
	for name, f := range forms {
		input := files(t, ct.Pcap(f.link, slices.Concat(f.others, []ct.Frame{{Time: f.ours[0].Time, Data: []byte("junk")}}, f.ours)))
		run(t, Input{Files: input, Hosts: []netip.Addr{ours[0].Src.Addr()}, Save: Save{Path: saved}})
		got := run(t, Input{Files: []File{{Name: saved}}})
		if got.wantWhole(t, ct.Exchange()...); got.Packets != len(f.ours) {
			t.Errorf("%s: saved %d packets, want %d", name, got.Packets, len(f.ours))
		}
	}
}
