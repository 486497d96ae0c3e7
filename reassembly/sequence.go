package reassembly

import (
	"cmp"
	"slices"
)

// Sequence returns the TCP sequence number of the first byte of a Message that was
// sent in the clear. Only the handler may call it, with the event in hand.
func (a *Assembler) Sequence(e *Event) uint32 {
	i, found := slices.BinarySearchFunc(a.all, e.Conn.ID, func(c *conn, id int) int { return cmp.Compare(c.ID, id) })
	if !found {
		return 0
	}
	return a.all[i].streams[e.From].origin + uint32(e.Offset) - uint32(len(e.Data))
}
