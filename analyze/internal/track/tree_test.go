package track

import (
	"encoding/binary"
	"testing"
)

func TestLeavesAreBoundedAndTheirRoomIsGivenBack(t *testing.T) {
	var all trees
	first, second := new(LSP), new(LSP)
	for i := range uint32(maxLeaves + 1) {
		var address Address
		binary.BigEndian.PutUint32(address[:], i+1)
		all.set(all.of(first), address, leaf{})
	}
	all.set(all.of(second), Address{1}, leaf{})
	if kept := len(all.of(first).leaves) + len(all.of(second).leaves); kept != maxLeaves {
		t.Errorf("%d leaves are kept, want %d", kept, maxLeaves)
	}
	all.drop(first)
	if all.set(all.of(second), Address{1}, leaf{}); all.leaves != 1 || len(all.byLSP) != 1 {
		t.Errorf("%d leaves in %d trees are left, want one in one", all.leaves, len(all.byLSP))
	}
}
