package capturefile_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/capturefile"
)

func ExampleAnalyze() {
	const path = "../fixtures/captures/rules/ppag-overflow-wrong-code.pcap"
	result, err := capturefile.Analyze(context.Background(), path, analyze.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range result.Findings {
		fmt.Printf("frame %d: %s %s (%v)\n", f.Frame.Number, f.Severity, f.Rule.ID, f.Citation)
	}
	// Output:
	// frame 18: error ppag-1plus1-overflow (RFC 8745 §4.5)
	// frame 20: error error-code-wrong (RFC 8745 §4.5)
}
