//go:build !pcap

package live

import (
	"errors"
	"fmt"
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	blockBytes = snapLength // a packet must fit in one block
	blockCount = bufferBytes / blockBytes
)

// A ring is a TPACKET_V3 receive ring: blocks of packets that the kernel fills
// in turn and that we hand back (Linux, Documentation/networking/packet_mmap.rst).
type ring struct {
	socket socket
	memory []byte
	taken  uint64 // how many blocks have been read

	// The kernel drops packets at its own end of the ring, so a drop that is
	// counted now may come after all that we have yet to read. To announce it any
	// sooner would vouch for the very stretch that has the hole.
	losses []placedLoss
}

// A placedLoss waits for reading to reach its place.
type placedLoss struct {
	loss
	beforeBlock uint64
}

func newRing(s socket) (*ring, error) {
	if err := unix.SetsockoptInt(int(s), unix.SOL_PACKET, unix.PACKET_VERSION, unix.TPACKET_V3); err != nil {
		return nil, fmt.Errorf("choosing the ring's version: %w", err)
	}
	request := unix.TpacketReq3{
		Block_size: blockBytes, Block_nr: blockCount,
		Frame_size: blockBytes, Frame_nr: blockCount,
		Retire_blk_tov: uint32(batchDelay.Milliseconds()),
	}
	if err := unix.SetsockoptTpacketReq3(int(s), unix.SOL_PACKET, unix.PACKET_RX_RING, &request); err != nil {
		return nil, fmt.Errorf("making the ring: %w", err)
	}
	memory, err := unix.Mmap(int(s), 0, bufferBytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	if err != nil {
		return nil, fmt.Errorf("mapping the ring: %w", err)
	}
	return &ring{socket: s, memory: memory}, nil
}

func (r *ring) close() error {
	return errors.Join(unix.Munmap(r.memory), unix.Close(int(r.socket)))
}

// ahead returns the memory of the block that is n after the next to be read.
func (r *ring) ahead(n uint64) []byte {
	return r.memory[(r.taken+n)%blockCount*blockBytes:][:blockBytes]
}

func headerOf(memory []byte) *unix.TpacketHdrV1 {
	descriptor := (*unix.TpacketBlockDesc)(unsafe.Pointer(&memory[0]))
	return (*unix.TpacketHdrV1)(unsafe.Pointer(&descriptor.Hdr))
}

func handedOver(memory []byte) bool {
	return atomic.LoadUint32(&headerOf(memory).Block_status)&unix.TP_STATUS_USER != 0
}

// ready reports that the kernel has handed over the next block.
func (r *ring) ready() bool { return handedOver(r.ahead(0)) }

// waiting counts the packets in the next block, which may still be filling.
func (r *ring) waiting() int { return int(atomic.LoadUint32(&headerOf(r.ahead(0)).Num_pkts)) }

// empty reports that the kernel holds no packet for us.
func (r *ring) empty() bool { return r.waiting() == 0 && !r.ready() }

// take copies the next block, which must be ready, into buffer and hands it
// back. With the copy, Close can unmap the ring while a packet is in use.
func (r *ring) take(buffer []byte) (block, error) {
	memory := r.ahead(0)
	header := headerOf(memory)
	taken := block{
		data:    append(buffer[:0], memory[:header.Blk_len]...),
		offset:  int(header.Offset_to_first_pkt),
		packets: int(header.Num_pkts),
	}
	atomic.StoreUint32(&header.Num_pkts, 0) // or empty would see the old count
	atomic.StoreUint32(&header.Block_status, unix.TP_STATUS_KERNEL)
	r.taken++
	return taken, r.countDrops()
}

// countDrops places the latest drops after the last block handed over.
func (r *ring) countDrops() error {
	dropped, err := r.socket.drops()
	if dropped > 0 {
		var backlog uint64
		for backlog < blockCount && handedOver(r.ahead(backlog)) {
			backlog++
		}
		r.losses = append(r.losses, placedLoss{loss{dropped, time.Now()}, r.taken + backlog})
	}
	return err
}

// takeLost returns the dropped packets whose place has been reached.
func (r *ring) takeLost() (lost loss) {
	for ; len(r.losses) > 0 && r.losses[0].beforeBlock <= r.taken; r.losses = r.losses[1:] {
		lost.add(r.losses[0].loss)
	}
	return lost
}
