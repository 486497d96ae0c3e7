package live

import (
	"bytes"
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"slices"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

func listen(t *testing.T, host *lab.Host, options Options) (source capture.Source) {
	t.Helper()
	host.Do(func() (err error) {
		source, err = Open(options)
		return err
	})
	watchdog := time.AfterFunc(20*time.Second, func() { source.Close() })
	t.Cleanup(func() { watchdog.Stop(); source.Close() })
	return source
}

// device makes a tun or tap interface called test0. What is written to the
// file arrives on the interface.
func device(t *testing.T, host *lab.Host, kind uint16, hardware int) (file *os.File) {
	t.Helper()
	if _, err := os.Stat("/dev/net/tun"); err != nil {
		t.Skip("needs /dev/net/tun")
	}
	host.Do(func() error {
		fd, err := unix.Open("/dev/net/tun", unix.O_RDWR|unix.O_CLOEXEC, 0)
		if err != nil {
			return err
		}
		file = os.NewFile(uintptr(fd), "test0")
		request, _ := unix.NewIfreq("test0")
		request.SetUint16(kind | unix.IFF_NO_PI)
		return errors.Join(unix.IoctlIfreq(fd, unix.TUNSETIFF, request), unix.IoctlSetInt(fd, unix.TUNSETLINK, hardware))
	})
	t.Cleanup(func() { file.Close() })
	host.IP("link set test0 up")
	return file
}

func tap(t *testing.T, host *lab.Host) *os.File {
	t.Helper()
	return device(t, host, unix.IFF_TAP, unix.ARPHRD_ETHER)
}

func inject(t *testing.T, file *os.File, frames ...[]byte) {
	t.Helper()
	for _, frame := range frames {
		if _, err := file.Write(frame); err != nil {
			t.Fatal(err)
		}
	}
}

// packetsUntil reads the source to its end, which must be want.
func packetsUntil(t *testing.T, source capture.Source, want error) (packets []capture.Packet) {
	t.Helper()
	for {
		var r capture.Record
		if err := source.Next(&r); err != nil {
			if !errors.Is(err, want) {
				t.Fatalf("the capture ended with %v, want %v", err, want)
			}
			return packets
		}
		if r.Kind == capture.PacketRecord {
			r.Data = bytes.Clone(r.Data)
			packets = append(packets, r.Packet)
		}
	}
}

func stop(t *testing.T, source capture.Source) []capture.Packet {
	t.Helper()
	source.Close()
	return packetsUntil(t, source, io.EOF)
}

func TestFramesArriveAsTheyWereOnTheWire(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	wire := tap(t, host)
	// The longest program must fit the memory that kernels before 6.8 allow. They
	// have no such setting in a namespace.
	host.Do(func() error { _ = os.WriteFile("/proc/sys/net/core/optmem_max", []byte("20480"), 0); return nil })
	options := Options{Interface: "test0", Ports: slices.Repeat([]uint16{4190}, filterValues-1)}
	options.Hosts = slices.Repeat([]netip.Addr{netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("2001:db8::1")}, filterValues/2)
	source := listen(t, host, options)

	begin := time.Now().Truncate(time.Microsecond)
	var sent [][]byte
	bulk := forms(tcp(50000, 443))
	for form, frame := range forms(tcp(50000, 4189)) {
		inject(t, wire, bulk[form], frame)
		sent = append(sent, frame)
	}
	end := time.Now()
	packets := stop(t, source)
	if len(packets) != len(sent) {
		t.Fatalf("captured %d packets of %d", len(packets), len(sent))
	}
	for i, p := range packets {
		if !bytes.Equal(p.Data, sent[i]) || p.Link != linkEthernet || p.WireLength != len(p.Data) || p.Frame.Number != i+1 {
			t.Errorf("packet %d is %+v, want %x", i+1, p, sent[i])
		}
		if p.Time.Before(begin) || p.Time.After(end) {
			t.Errorf("packet %d has time %v, outside %v to %v", i+1, p.Time, begin, end)
		}
	}
}

func TestLoopbackShowsOffloadedPacketsOnceAndWhole(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	source := listen(t, host, Options{Interface: "lo"})
	var client, server net.Conn
	host.Do(func() error {
		listener, err := net.Listen("tcp", "127.0.0.1:4189")
		if err != nil {
			return err
		}
		defer listener.Close()
		if client, err = net.Dial("tcp", "127.0.0.1:4189"); err == nil {
			server, err = listener.Accept()
		}
		return err
	})
	defer server.Close()
	go func() { _, _ = client.Write(make([]byte, 1<<20)); client.Close() }()
	if _, err := io.Copy(io.Discard, server); err != nil {
		t.Fatal(err)
	}

	syns, longest := 0, 0
	for _, p := range stop(t, source) {
		if len(p.Data) != p.WireLength {
			t.Errorf("got %d bytes of %d", len(p.Data), p.WireLength)
		}
		if p.Data[14+20+13] == 0x02 {
			syns++
		}
		longest = max(longest, len(p.Data))
	}
	if syns != 1 || longest < 32<<10 {
		t.Errorf("got %d SYNs and at most %d bytes; want one SYN, and large packets", syns, longest)
	}
}

func TestClockTicksAndNeverRunsAhead(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	wire := tap(t, host)
	source := listen(t, host, Options{Interface: "test0"})
	var clock time.Time
	for ticks := 0; ticks < 5; {
		var r capture.Record
		if err := source.Next(&r); err != nil {
			t.Fatal(err)
		}
		if r.Time.Before(clock) || r.Dropped > 0 {
			t.Fatalf("%+v follows the clock at %v", r, clock)
		}
		if r.Kind == capture.ClockRecord && r.Time.After(clock) {
			clock = r.Time
			if ticks++; ticks == 2 { // a packet waits while the reader is away
				inject(t, wire, inIPv4(ipTCP, tcp(4189, 4189)))
				time.Sleep(2 * clockInterval)
			}
		}
	}
}

func TestDropsAreAnnouncedAfterThePacketsBeforeThem(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	wire := tap(t, host)
	source := listen(t, host, Options{Interface: "test0"})
	const sent = 700
	large := inIPv4(ipTCP, append(tcp(4189, 4189), make([]byte, 60000)...))
	inject(t, wire, slices.Repeat([][]byte{large}, sent)...)

	packets, dropped := 0, 0
	for packets+dropped < sent {
		var r capture.Record
		if err := source.Next(&r); err != nil {
			t.Fatalf("%v, after %d packets and %d drops of %d", err, packets, dropped, sent)
		}
		if dropped += r.Dropped; r.Kind == capture.PacketRecord {
			if packets++; dropped > 0 {
				t.Fatalf("packet %d came after the drops that it preceded", packets)
			}
		}
	}
	if dropped == 0 || packets+dropped != sent {
		t.Errorf("%d packets and %d drops, of %d", packets, dropped, sent)
	}
}

func TestDropsAtTheVeryEndAreBlindness(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	wire := tap(t, host)
	source := listen(t, host, Options{Interface: "test0"})
	large := inIPv4(ipTCP, append(tcp(4189, 4189), make([]byte, 60000)...))
	inject(t, wire, slices.Repeat([][]byte{large}, 700)...)
	lastSent := time.Now()
	source.Close()
	var blind capture.Span
	for r := (capture.Record{}); source.Next(&r) == nil; {
		if r.Dropped > 0 {
			blind = r.Blind
		}
	}
	if blind.Until.Before(lastSent) || !blind.Since.Before(lastSent) {
		t.Errorf("blind %+v, but packets were dropped until %v", blind, lastSent)
	}
}

func TestCloseUnblocksNext(t *testing.T) {
	t.Parallel()
	source := listen(t, lab.NewHost(t), Options{Interface: Any})
	time.AfterFunc(20*time.Millisecond, func() { source.Close() })
	packetsUntil(t, source, io.EOF)
}

func TestInterfaceFlapsAndThenGoes(t *testing.T) {
	t.Parallel()
	host := lab.NewHost(t)
	wire := tap(t, host)
	source := listen(t, host, Options{Interface: "test0"})
	frame := inIPv4(ipTCP, tcp(4189, 4189))
	inject(t, wire, frame)
	host.IP("link set test0 down", "link set test0 up")
	inject(t, wire, frame)
	time.Sleep(2 * batchDelay)
	wire.Close()
	if packets := packetsUntil(t, source, ErrGone); len(packets) != 2 {
		t.Errorf("captured %d packets, want 2", len(packets))
	}
}

func TestAlternativeNames(t *testing.T) {
	host := lab.NewHost(t)
	file := tap(t, host)
	names := []string{"uplink", "longer-than-any-interface-name"}
	for _, name := range names {
		host.IP("link property add dev test0 altname " + name)
		source := listen(t, host, Options{Interface: name})
		frame := ct.Ethernet(ct.Datagram(ct.IPv4().Session()[0]))
		inject(t, file, frame)
		r := capture.Record{Kind: capture.ClockRecord}
		for r.Kind != capture.PacketRecord {
			if err := source.Next(&r); err != nil {
				t.Fatal(name, err)
			}
		}
		if !bytes.Equal(r.Data, frame) {
			t.Errorf("%s gave %x", name, r.Data)
		}
	}
	host.Do(func() error {
		all, err := Interfaces()
		if !slices.ContainsFunc(all, func(i Interface) bool { return slices.Equal(i.AltNames, names) }) {
			t.Errorf("the list is %v", all)
		}
		return err
	})
}
