// Pcepdump reads PCEP from a capture or an interface, and says who broke which rule.
//
// Run "pcepdump --help" for its commands and flags.
package main

import (
	"os"

	"github.com/pcepdump/pcepdump/internal/cli"
)

// version is set by the linker in a release: -ldflags "-X main.version=1.2.3".
var version string

func main() {
	os.Exit(cli.Main(os.Args[1:], version))
}
