//go:build !linux && !pcap

package live

import (
	"errors"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

var errNeedsLibpcap = errors.New("this build reads files only, as live capture outside Linux needs libpcap; " +
	"build with `go install -tags pcap ./cmd/pcepdump`, or use a pipe: tcpdump -U -w - tcp port 4189 | pcepdump dump -")

func open(Options) (capture.Source, error) { return nil, errNeedsLibpcap }

func interfaces() ([]Interface, error) { return nil, errNeedsLibpcap }
