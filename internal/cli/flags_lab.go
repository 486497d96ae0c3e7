package cli

import (
	"fmt"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/pcepdump/pcepdump/internal/tester/link"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
	"github.com/pcepdump/pcepdump/reassembly"
)

const (
	defaultTimeout = 5 * time.Second
	// A router decides for itself when to try again, and a PCE either listens or does not.
	routerPatience, controllerPatience = time.Minute, 10 * time.Second
)

// A lab is what the flags of test ask for.
type lab struct {
	listen                    string
	peer, source, destination netip.Addr
	key                       string
	hops                      []trial.Hop
	skip, expectFail          []string
	timeout, connectTimeout   time.Duration
	recoverCommand            string
	list, disruptive, slow    bool
}

func labFlags() []*Flag {
	return []*Flag{{
		Name: "listen", Value: "ADDRESS[:PORT]", commands: forTest,
		Help: "for test pcc, where the router connects to",
		set:  func(in *invocation, v string) error { in.lab.listen = v; return nil },
	}, {
		Name: "peer", Value: "ADDRESS", commands: forTest,
		Help: "for test pcc, the router. A connection from any other address is closed at once",
		set:  func(in *invocation, v string) (err error) { in.lab.peer, err = parseDevice(v); return err },
	}, {
		Name: "source", Value: "ADDRESS", commands: forTest,
		Help: "for test pce, the address of this machine to connect from",
		set:  func(in *invocation, v string) (err error) { in.lab.source, err = parseDevice(v); return err },
	}, {
		Name: "tcp-md5", Value: "KEY", Configurable: true, commands: forTest,
		Help: "sign the connection with this TCP-MD5 key (Linux only)",
		set:  (*invocation).setKey,
	}, {
		Name: "destination", Value: "ADDRESS", commands: forTest,
		Help: "where the LSPs that it creates end (default: an address for documentation)",
		set:  func(in *invocation, v string) (err error) { in.lab.destination, err = parseDevice(v); return err },
	}, {
		Name: "hop", Value: "ADDRESS|LABEL", Repeatable: true, commands: forTest,
		Help: "the next hop of their path: a label for SR, an address for RSVP-TE or SRv6",
		set:  func(in *invocation, v string) error { return appendEach(&in.lab.hops, v, parseHop) },
	}, {
		Name: "list", commands: forTest,
		Help: "list the cases, and connect to nothing",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.lab.list, v) },
	}, {
		Name: "skip", Value: "CASE", Repeatable: true, Configurable: true, commands: forTest,
		Help: "leave these cases out",
		set:  func(in *invocation, v string) error { return appendEach(&in.lab.skip, v, asTyped) },
	}, {
		Name: "expect-fail", Value: "CASE", Repeatable: true, Configurable: true, commands: forTest,
		Help: "a failure of these cases does not fail the run, and a pass does",
		set:  func(in *invocation, v string) error { return appendEach(&in.lab.expectFail, v, asTyped) },
	}, {
		Name: "disruptive", commands: forTest,
		Help: "add the cases that may crash the device, or touch LSPs that the tester did not create",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.lab.disruptive, v) },
	}, {
		Name: "slow", commands: forTest,
		Help: "add the cases that wait out a timer, for a minute or more each",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.lab.slow, v) },
	}, {
		Name: "timeout", Value: "DURATION", Configurable: true, commands: forTest,
		Help: fmt.Sprintf("how long the device has to answer (default %s)", defaultTimeout),
		set:  func(in *invocation, v string) error { return parsePositiveDuration(&in.lab.timeout, v) },
	}, {
		Name: "connect-timeout", Value: "DURATION", Configurable: true, commands: forTest,
		Help: fmt.Sprintf("how long each new session may take to begin (default %.0fs for a router, %s for a PCE)", routerPatience.Seconds(), controllerPatience),
		set:  func(in *invocation, v string) error { return parsePositiveDuration(&in.lab.connectTimeout, v) },
	}, {
		Name: "recover", Value: "COMMAND", commands: forTest,
		Help: "run this shell command when the device no longer connects",
		set:  func(in *invocation, v string) error { in.lab.recoverCommand = v; return nil },
	}}
}

func (in *invocation) setKey(key string) error {
	if len(key) > link.MaxKeyLength {
		return fmt.Errorf("the key has %d bytes, and TCP-MD5 allows %d", len(key), link.MaxKeyLength)
	}
	in.lab.key = key
	return nil
}

// parseDevice takes the address of one machine. Connecting to 0.0.0.0 would reach this one.
func parseDevice(text string) (netip.Addr, error) {
	address, err := parseHost(text)
	if address = address.Unmap(); err == nil && (address.IsUnspecified() || address.IsMulticast()) {
		err = fmt.Errorf("%s is not the address of one machine", address)
	}
	return address, err
}

// parseEnd takes ADDRESS[:PORT]. No name is looked up.
func parseEnd(text string) (netip.AddrPort, error) {
	end, err := netip.ParseAddrPort(text)
	if err != nil {
		address, err := netip.ParseAddr(strings.Trim(text, "[]"))
		if err != nil {
			return end, fmt.Errorf("%q is not ADDRESS or ADDRESS:PORT; write it as in 192.0.2.1, 192.0.2.1:4189 or [2001:db8::1]:4189", text)
		}
		end = netip.AddrPortFrom(address, reassembly.Port)
	}
	return netip.AddrPortFrom(end.Addr().Unmap(), end.Port()), nil
}

func parseHop(text string) (trial.Hop, error) {
	const firstLabel, labelBits = 16, 20
	if label, err := strconv.ParseUint(text, 10, labelBits); err == nil && label >= firstLabel {
		return trial.Hop{Label: uint32(label)}, nil
	}
	address, err := parseDevice(text)
	if err != nil {
		return trial.Hop{}, fmt.Errorf("%q is neither an IP address nor a label from %d to %d", text, firstLabel, 1<<labelBits-1)
	}
	return trial.Hop{Address: address.WithZone("")}, nil
}
