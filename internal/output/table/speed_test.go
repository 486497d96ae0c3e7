package table

import (
	"fmt"
	"io"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

func BenchmarkTwoThousandLSPs(b *testing.B) {
	var tunnels []pcep.Tunnel
	for id := range uint32(2000) {
		t := tunnel(id%250+1, fmt.Sprint("lsp-", id))
		t.PLSPID = id + 1
		tunnels = append(tunnels, t)
	}
	c := fixtures.NewCapture()
	synchronize(c, "192.0.2.1", "192.0.2.100", tunnels...)
	capture := judge(c)
	for _, format := range []Format{Text, JSON, CSV} {
		b.Run(string(format), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := (&View{Table: lspTable(), Format: format}).Write(io.Discard, capture); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
