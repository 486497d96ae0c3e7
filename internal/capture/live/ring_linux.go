//go:build !pcap

package live

import (
	"errors"
	"fmt"
	"sync/atomic"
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
	next   int // the block to be read next

	// The kernel drops packets only while every block is ours, so a drop that is
	// counted now comes after all that we have yet to read. To announce it any
	// sooner would vouch for the very stretch that has the hole. lostBefore
	// holds each count until reading has come round to its place.
	lostBefore [blockCount]int
	lostLater  int // belongs before the next block to be handed back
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

func (r *ring) header() *unix.TpacketHdrV1 {
	descriptor := (*unix.TpacketBlockDesc)(unsafe.Pointer(&r.memory[r.next*blockBytes]))
	return (*unix.TpacketHdrV1)(unsafe.Pointer(&descriptor.Hdr))
}

// ready reports that the kernel has handed over the next block.
func (r *ring) ready() bool {
	return atomic.LoadUint32(&r.header().Block_status)&unix.TP_STATUS_USER != 0
}

// waiting counts the packets in the next block, which may still be filling.
func (r *ring) waiting() int { return int(atomic.LoadUint32(&r.header().Num_pkts)) }

// empty reports that the kernel holds no packet for us.
func (r *ring) empty() bool { return r.waiting() == 0 && !r.ready() }

// takeLost returns how many packets were dropped just before the next block.
func (r *ring) takeLost() int {
	lost := r.lostBefore[r.next]
	r.lostBefore[r.next] = 0
	return lost
}

// take copies the next block, which must be ready, into buffer and hands it
// back. With the copy, Close can unmap the ring while a packet is in use.
func (r *ring) take(buffer []byte) (block, error) {
	header := r.header()
	taken := block{
		data:    append(buffer[:0], r.memory[r.next*blockBytes:][:header.Blk_len]...),
		offset:  int(header.Offset_to_first_pkt),
		packets: int(header.Num_pkts),
	}
	atomic.StoreUint32(&header.Num_pkts, 0) // or empty would see the old count
	atomic.StoreUint32(&header.Block_status, unix.TP_STATUS_KERNEL)

	lost, err := r.socket.drops()
	r.lostBefore[r.next], r.lostLater = r.lostLater+lost, 0
	if r.ready() {
		// The block is full again already, so the drops may lie on either side of it.
		r.lostLater = (lost + 1) / 2
		r.lostBefore[r.next] -= r.lostLater
	}
	r.next = (r.next + 1) % blockCount
	return taken, err
}
