package reassembly_test

import (
	"slices"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

func TestSequenceIsWhereAMessageBegins(t *testing.T) {
	c := fixtures.NewCapture()
	c.SegmentSize = 5
	var want, got []uint32
	for _, pcc := range []string{"192.0.2.1", "192.0.2.2"} {
		s := c.Connect(pcc, "192.0.2.100")
		first := len(c.Segments())
		s.PCC.Send(pcep.Open(), pcep.Keepalive())
		start := c.Segments()[first].Seq
		want = append(want, start, start+uint32(len(pcep.Open())))
	}
	var a *reassembly.Assembler
	a = reassembly.New(reassembly.Options{}, func(e *reassembly.Event) {
		if e.Kind == reassembly.Message {
			got = append(got, a.Sequence(e))
		}
	})
	if c.Feed(a); !slices.Equal(got, want) {
		t.Errorf("got %d, want %d", got, want)
	}
}
