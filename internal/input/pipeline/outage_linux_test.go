package pipeline

import (
	"context"
	"io"
	"net"
	"path/filepath"
	"testing"
	"time"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/internal/input/live"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestAnOutageIsBlindnessLiveAndSaved(t *testing.T) {
	for name, c := range map[string]struct {
		capture         string
		ownLink, comeUp bool
	}{
		"down":               {lab.Link, true, true},
		"no carrier":         {lab.Link, false, true},
		"no carrier for any": {live.Any, false, true},
		"until the end":      {lab.Link, false, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			host, peer := lab.NewHost(t), lab.NewHost(t)
			lab.Connect(host, "192.0.2.1/24", peer, "192.0.2.2/24")
			var listener net.Listener
			host.Do(func() (err error) {
				listener, err = net.Listen("tcp", "192.0.2.1:4189")
				return err
			})
			defer listener.Close()

			ctx, cancel := context.WithCancel(t.Context())
			saved := filepath.Join(t.TempDir(), "saved")
			got, heard := new(result), make(chan struct{}, 2)
			r := newReader(Input{Interface: c.capture, Save: Save{Path: saved}})
			host.Do(r.open)
			ended := make(chan error)
			go func() {
				ended <- r.serve(ctx, func(b *Batch) error {
					for _, e := range b.Events {
						if e.Kind == reassembly.Message {
							heard <- struct{}{}
						}
					}
					return got.consume(b)
				})
			}()
			var conn net.Conn
			peer.Do(func() (err error) {
				conn, err = net.Dial("tcp", "192.0.2.1:4189")
				return err
			})
			defer conn.Close()
			speak := func() {
				_, _ = io.WriteString(conn, ct.Open)
				select {
				case <-heard:
				case <-time.After(20 * time.Second):
					t.Error("the message was not captured")
				}
			}
			speak()
			switched := map[bool]*lab.Host{true: host, false: peer}[c.ownLink]
			switched.IP("link set " + lab.Link + " down")
			down := time.Now()
			time.Sleep(700 * time.Millisecond)
			up := time.Now()
			if c.comeUp {
				switched.IP("link set " + lab.Link + " up")
				speak()
			}
			cancel()
			if err := <-ended; err != nil {
				t.Fatal(err)
			}

			covered := down
			for _, e := range got.events {
				if e.Kind == reassembly.Blind && e.Cause == reassembly.LinkDown && !e.Evidence.Since.After(covered) {
					covered = e.Evidence.Until
				} else if e.Time.After(down) && covered.Before(up) {
					t.Errorf("an event of kind %d at %v, with blindness told until %v of %v", e.Kind, e.Time, covered, up)
				}
			}
			if covered.Before(up) {
				t.Errorf("blindness is told until %v of %v", covered, up)
			}
			// A file keeps only the last of a run of clocks.
			run(t, Input{Files: []File{{Name: saved}}}).without(reassembly.Quiet).wantSameAs(t, got.without(reassembly.Quiet))
		})
	}
}
