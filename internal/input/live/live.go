// Package live captures from a network interface: on Linux through a packet
// socket, and on any system through libpcap with the build tag pcap.
package live

import (
	"errors"
	"fmt"
	"net/netip"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/capture"
)

// Any is the name that stands for all interfaces.
const Any = "any"

const (
	// snapLength is the longest packet that libpcap and Wireshark read back.
	snapLength = 256 << 10
	// bufferBytes is what the kernel holds for us before it drops packets.
	bufferBytes = 32 << 20
	// batchDelay is the longest that the kernel waits for more packets before
	// it hands over those that it has.
	batchDelay = 50 * time.Millisecond
	// clockInterval is the time between clock records.
	clockInterval = 200 * time.Millisecond
	// drainLimit is the longest that Close waits for the kernel's last packets.
	drainLimit = 2 * time.Second
)

// The link types that a capture yields.
const (
	linkEthernet capture.LinkType = 1
	linkCooked2  capture.LinkType = 276
)

// ErrGone ends a capture whose interface was removed, after its last packet.
var ErrGone = errors.New("the interface went away")

// Options say what to capture.
type Options struct {
	Interface string
	// Ports lists PCEP ports besides 4189.
	Ports []uint16
	// Hosts, if any, lets the kernel leave out the connections of others. Some
	// of their packets may still come.
	Hosts []netip.Addr
}

// An Interface is somewhere to capture.
type Interface struct {
	Name        string
	AltNames    []string // which Open takes too
	Description string   // may be empty
	Up          bool
	Loopback    bool
	Addresses   []netip.Addr
}

// Open starts a capture: no packet after its return is missed unannounced.
//
// The source's Close may be called while Next waits. It stops the capture and
// frees the interface; Next then delivers what had been captured, a last clock
// record, and io.EOF.
func Open(options Options) (capture.Source, error) {
	for name, others := range altNames() {
		if options.Interface != Any && slices.Contains(others, options.Interface) {
			options.Interface = name
		}
	}
	return open(options)
}

// Interfaces lists what Open accepts.
func Interfaces() ([]Interface, error) {
	all, err := interfaces()
	others := altNames()
	for i := range all {
		all[i].AltNames = others[all[i].Name]
	}
	return all, err
}

func unknownInterface(name string) error {
	all, err := interfaces()
	if err != nil {
		return err
	}
	var names []string
	for _, known := range all {
		names = append(names, known.Name)
	}
	return fmt.Errorf("there is no interface %q; choose one of: %s", name, strings.Join(names, ", "))
}

// setcapRemedy tells a Linux user how to get permission to capture.
func setcapRemedy() string {
	program, err := os.Executable()
	if err != nil {
		program = `"$(command -v pcepdump)"`
	} else if strings.ContainsAny(program, " \t\"'\\$&;()<>|*?`") {
		program = "'" + strings.ReplaceAll(program, "'", `'\''`) + "'"
	}
	return "run as root, or allow it once with: sudo setcap cap_net_raw+ep " + program
}
