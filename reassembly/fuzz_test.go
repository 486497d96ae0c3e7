package reassembly_test

import (
	"slices"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/reassembly"
)

// The bits of a script's first byte that the TCP flags leave free.
const (
	fromPCE    = 0x08
	actionBits = 5
)

// play runs a script of six-byte steps: flags, shifts of seq and ack, a wait,
// missing bytes, and the size of the payload that follows.
func play(r *recorder, script []byte) {
	l := newLink()
	for len(script) >= 6 {
		step := script[:6]
		payload := script[6:min(6+int(step[5]), len(script))]
		script = script[6+len(payload):]
		// Cubes give both small and large values.
		cube := func(b byte) int { return int(int8(b)) * int(int8(b)) * int(int8(b)) }
		l.wait(time.Duration(cube(step[3])) * time.Millisecond)
		from := pcc
		if step[0]&fromPCE != 0 {
			from = pce
		}
		segments := l.emit(from, reassembly.TCPFlags(step[0])&(syn|ack|fin|rst), payload)
		s := &segments[0]
		s.Seq, s.Ack, s.Missing = s.Seq+uint32(cube(step[1])), s.Ack+uint32(cube(step[2])), int(int8(step[4]))
		s.HasWindow, s.Window = true, uint16(step[3]&3)<<9
		l.next[from] += uint32(max(s.Missing, 0))
		switch step[0] >> actionBits {
		case 1:
			continue // lost
		case 2:
			r.Advance(l.now)
		case 3:
			r.Interrupt()
		case 4:
			r.nextFile()
		case 6:
			r.Blind(epoch, l.now.Add(time.Second), reassembly.Dropped)
		case 7:
			s.Scope = "VLAN 7"
		case 5:
			r.add(segments)
		}
		r.add(segments)
	}
}

func script(segments []segment, drop int) (b []byte) {
	for i, s := range segments {
		flags := byte(s.Flags)
		if s.Src == newLink().ends[pce] {
			flags |= fromPCE
		}
		if i == drop {
			flags |= 1 << actionBits
		}
		b = append(append(b, flags, 0, 0, 0, 0, byte(len(s.Payload))), s.Payload...)
	}
	return b
}

// The recorder checks that nothing follows Ended, that every connection ends,
// that messages are whole and in order, and that no memory stays held.
func FuzzAssembler(f *testing.F) {
	l := newLink()
	plain := join(l.opened(), l.trickle(pcc, 20, report("a"), keepalive, report("b")), l.send(pce, keepalive), l.finish())
	serverHello := slices.Concat([]byte{22, 3, 3, 0, 42, 2, 0, 0, 38, 3, 3}, make([]byte, 33), []byte{0xc0, 0x2b, 0})
	clientHello := slices.Concat([]byte{22, 3, 3, 0, 39, 1, 0, 0, 35, 3, 3}, make([]byte, 33))
	tls := join(l.handshake(), l.send(pcc, startTLS), l.send(pce, startTLS), l.send(pcc, clientHello),
		l.send(pce, serverHello), l.send(pcc, []byte{23, 3, 3, 0, 1, 0}), l.emit(pce, rst))
	for drop := range plain {
		f.Add(script(plain, drop))
		f.Add(script(tls, drop))
	}
	f.Fuzz(func(t *testing.T, script []byte) {
		var transcripts [2]string
		for i := range transcripts {
			r := newRecorder(t, &reassembly.KeyLog{})
			r.SetLimits(4, 2000, 3000)
			play(r, script)
			transcripts[i] = transcript(r.flush().events)
		}
		if transcripts[0] != transcripts[1] {
			t.Errorf("two runs differ:\n%s\n%s", transcripts[0], transcripts[1])
		}
	})
}
