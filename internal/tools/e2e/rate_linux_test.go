package e2e

import (
	"bytes"
	"errors"
	"flag"
	"io"
	"math"
	"net"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/tools/bench/workload"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

// The default is some twenty times what the kernel's buffer holds, so that the
// buffer hides little.
var rateMessages = flag.Int("rate.messages", 2_000_000, "how many messages each trial of BenchmarkLiveRate sends")

// A replay sends the frames of a storm from one host to another, which has no
// use for them but to capture them.
type replay struct {
	frames [][]byte
	socket int
}

func newReplay(b *testing.B, from *lab.Host) *replay {
	var file bytes.Buffer
	must(b, workload.Write(&file, workload.Storm, *rateMessages))
	r, source := new(replay), capture.NewStream("storm", &file)
	var record capture.Record
	for err := source.Next(&record); !errors.Is(err, io.EOF); err = source.Next(&record) {
		must(b, err)
		r.frames = append(r.frames, bytes.Clone(record.Data))
	}
	from.Do(func() error {
		link, err := net.InterfaceByName(lab.Link)
		if err != nil {
			return err
		}
		if r.socket, err = unix.Socket(unix.AF_PACKET, unix.SOCK_RAW|unix.SOCK_CLOEXEC, 0); err != nil {
			return err
		}
		b.Cleanup(func() { unix.Close(r.socket) })
		return unix.Bind(r.socket, &unix.SockaddrLinklayer{Ifindex: link.Index})
	})
	return r
}

// send aims at a rate in messages a second, and returns the rate that it reached.
func (r *replay) send(b *testing.B, rate float64) float64 {
	const burst = 256
	secondsPerFrame := float64(*rateMessages) / rate / float64(len(r.frames))
	begin := time.Now()
	for i, frame := range r.frames {
		if i%burst == 0 {
			time.Sleep(time.Until(begin.Add(time.Duration(float64(i) * secondsPerFrame * float64(time.Second)))))
		}
		if _, err := unix.Write(r.socket, frame); err != nil {
			b.Fatal(err)
		}
	}
	return float64(*rateMessages) / time.Since(begin).Seconds()
}

// highestRate first sends flat out, and bisects only if that loses packets.
// trial returns the rate reached and whether every packet was captured.
func highestRate(trial func(rate float64) (float64, bool)) (best float64, senderLimited bool) {
	failed, whole := trial(math.Inf(1))
	if whole {
		return failed, true
	}
	for range 4 {
		rate := (best + failed) / 2
		if reached, whole := trial(rate); whole {
			best = max(best, reached)
		} else {
			failed = rate
		}
	}
	return best, false
}

// BenchmarkLiveRate finds the highest message rate with no drop over a veth pair.
// Sender-limited means that the capture kept up with all that one core could send.
func BenchmarkLiveRate(b *testing.B) {
	lab.Need(b, "tcpdump")
	sender, receiver := twoHosts(b)
	storm, drops := newReplay(b, sender), regexp.MustCompile(`\d+ packets? (was |were )?dropped`)
	for _, tool := range []struct {
		name    string
		command func() *exec.Cmd
		count   *regexp.Regexp // finds the packets captured in its output
	}{
		{"pcepdump", func() *exec.Cmd { return pcepdump(b, "check", "-i", lab.Link, "--format", "json") },
			regexp.MustCompile(`"packets": *(\d+)`)},
		{"tcpdump", func() *exec.Cmd { // with a buffer as large as ours
			return exec.Command("tcpdump", "-i", lab.Link, "-n", "-B", "32768", "-Z", "root", "-w", os.DevNull, "tcp port 4189")
		}, regexp.MustCompile(`(\d+) packets captured`)},
	} {
		best, senderLimited := highestRate(func(rate float64) (float64, bool) {
			p := start(b, receiver, tool.command()).capturing()
			time.Sleep(time.Second / 2) // tcpdump sets its filter after it has begun
			reached := storm.send(b, rate)
			time.Sleep(2 * time.Second) // and does not read its buffer out when stopped
			p.signal(syscall.SIGTERM).wait()
			output := p.stdout.String() + p.stderr.String()
			found := tool.count.FindStringSubmatch(output)
			if found == nil {
				b.Fatalf("%s gives no count of packets", tool.name)
			}
			b.Logf("%s at %.0f messages/s: %s packets of %d; %s", tool.name, reached, found[1], len(storm.frames), drops.FindString(output))
			return reached, found[1] == strconv.Itoa(len(storm.frames))
		})
		b.ReportMetric(best, tool.name+"-messages/s")
		if senderLimited {
			b.ReportMetric(1, tool.name+"-sender-limited")
		}
	}
}
