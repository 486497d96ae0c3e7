package cli

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/cases"
	"github.com/pcepdump/pcepdump/internal/tester/link"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

const testUsage = "  pcepdump test pcc --listen ADDRESS --peer ADDRESS   tests a router\n  pcepdump test pce ADDRESS                           tests a controller"

// A target is the device under test, and the way to it.
type target struct {
	role analyze.Role
	// end is where the tester listens or connects to, and device the only address that it speaks to.
	end    netip.AddrPort
	device netip.Addr
}

// target reads the arguments of test, and returns those that name cases.
func (in *invocation) target() (t target, patterns []string, err error) {
	if len(in.args) > 0 {
		t.role, patterns = analyze.Role(strings.ToLower(in.args[0])), in.args[1:]
	}
	switch lab := in.lab; {
	case t.role != analyze.PCC && t.role != analyze.PCE:
		err = errors.New("say what kind of device to test:\n" + testUsage)
	case t.role == analyze.PCE && (lab.listen != "" || lab.peer.IsValid()):
		err = errors.New("--listen and --peer are for test pcc; a PCE is named after the command:\n" + testUsage)
	case t.role == analyze.PCC && lab.source.IsValid():
		err = errors.New("--source is for test pce; a router connects to the address of --listen")
	case t.role == analyze.PCE:
		patterns, err = t.findController(patterns, lab)
	case lab.list:
	case lab.listen == "" || !lab.peer.IsValid():
		err = errors.New("test pcc needs --listen ADDRESS, which the router connects to, and --peer ADDRESS, the router itself")
	default:
		t.device = lab.peer
		if t.end, err = parseEnd(lab.listen); err == nil {
			err = sameFamily("--listen", t.end.Addr(), t.device)
		}
	}
	return t, patterns, err
}

func (t *target) findController(args []string, lab lab) (patterns []string, err error) {
	if len(args) == 0 {
		if lab.list {
			return nil, nil
		}
		return nil, errors.New("test pce needs the address of the PCE, as in: pcepdump test pce 192.0.2.100")
	}
	if t.end, err = parseEnd(args[0]); err != nil {
		if lab.list {
			return args, nil
		}
		return nil, err
	}
	if t.device, err = parseDevice(t.end.Addr().String()); err == nil && lab.source.IsValid() {
		err = sameFamily("--source", lab.source, t.device)
	}
	return args[1:], err
}

func sameFamily(flag string, own, device netip.Addr) error {
	if own.Is4() != device.Is4() {
		return fmt.Errorf("%s %s cannot talk to %s; give both as IPv4, or both as IPv6", flag, own, device)
	}
	return nil
}

// reach returns the network, with what ends its use.
func (t *target) reach(lab lab) (link.Network, func(), error) {
	if t.role == analyze.PCE {
		dialer, err := link.NewDialer(t.end, lab.source, lab.key)
		return dialer, func() {}, err
	}
	listener, err := link.Listen(t.end, t.device, lab.key)
	if err != nil {
		return nil, nil, err
	}
	said := remarker{}
	listener.OnStranger = func(from netip.Addr) {
		if len(said) < maxStrangers {
			said.say([]string{fmt.Sprintf("turned %s away, since --peer is %s", from, t.device)}, newProgress(false))
		}
	}
	t.end = listener.Address()
	return listener, func() { listener.Close() }, nil
}

const maxStrangers = 16

// A selection is the cases of one run.
type selection struct {
	run, expectedToFail []*trial.Case
	// heldBack names the flags that would add more, with how many.
	heldBack []string
}

func (in *invocation) selectCases(role analyze.Role, patterns []string) (s selection, err error) {
	all := cases.For(role, in.options.Profile)
	if s.run = all; len(patterns) > 0 {
		if s.run, err = cases.Match(all, patterns); err != nil {
			return s, err
		}
	}
	skipped, err := cases.Match(all, in.lab.skip)
	if err != nil {
		return s, fmt.Errorf("--skip: %w", err)
	}
	if s.expectedToFail, err = cases.MatchNarrowly(all, in.lab.expectFail); err != nil {
		return s, fmt.Errorf("--expect-fail: %w", err)
	}
	s.run = slices.DeleteFunc(slices.Clone(s.run), func(c *trial.Case) bool { return slices.Contains(skipped, c) })
	if !in.lab.list {
		s.holdBack("--disruptive", func(c *trial.Case) bool { return c.Disruptive != "" && !in.lab.disruptive })
		s.holdBack("--slow", func(c *trial.Case) bool { return c.Slow && !in.lab.slow })
	}
	if len(s.run) == 0 {
		return s, errors.New("no case is left to run; " + cmp.Or(strings.Join(s.heldBack, ", and "), "--skip names them all"))
	}
	return s, nil
}

func (s *selection) holdBack(flag string, needsIt func(*trial.Case) bool) {
	before := len(s.run)
	if s.run = slices.DeleteFunc(s.run, needsIt); len(s.run) < before {
		s.heldBack = append(s.heldBack, flag+" adds "+readable.Count(before-len(s.run), "case"))
	}
}
