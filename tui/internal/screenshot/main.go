// Screenshot draws the real UI, on the demo capture, as the SVG file that its
// argument names.
package main

import (
	"log"
	"os"

	"github.com/pcepdump/pcepdump/fixtures"
	"github.com/pcepdump/pcepdump/tui/internal/driver"
)

const columns, rows = 120, 33

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: screenshot FILE.svg")
	}
	picture, err := shoot()
	if err == nil {
		err = os.WriteFile(os.Args[1], picture, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// shoot shows the first error, with its field and bytes.
func shoot() ([]byte, error) {
	if err := os.Unsetenv("NO_COLOR"); err != nil {
		return nil, err
	}
	d, err := driver.Start(driver.Capture("demo.pcap", fixtures.Demo()), columns, rows)
	if err != nil {
		return nil, err
	}
	d.Settle()
	d.Press("e")
	return svg(d.Settle()), d.Stop()
}
