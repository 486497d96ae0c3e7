package cli

import "golang.org/x/sys/unix"

// adviseHugePages is only advice, so a kernel that refuses it changes nothing.
func adviseHugePages(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }
