package live

import "golang.org/x/net/bpf"

// A program is classic BPF under construction, with labels. As the machine
// demands, jumps go forward only.
type program struct {
	code []bpf.Instruction
}

// A label collects the jumps to it until it is placed.
type label struct {
	jumps []int
}

// The cells of scratch memory.
const (
	cellSpare = iota
	cellLength
	cellSource
	cellDestination
)

func (p *program) emit(code ...bpf.Instruction) { p.code = append(p.code, code...) }

func (p *program) place(l *label) {
	for _, from := range l.jumps {
		p.code[from] = bpf.Jump{Skip: uint32(len(p.code) - from - 1)}
	}
}

func (p *program) jump(to *label) {
	to.jumps = append(to.jumps, len(p.code))
	p.emit(bpf.Jump{})
}

// jumpIf takes two instructions, as a conditional jump reaches only 255 ahead.
func (p *program) jumpIf(test bpf.JumpTest, value uint32, to *label) {
	p.emit(bpf.JumpIf{Cond: test, Val: value, SkipFalse: 1})
	p.jump(to)
}

// jumpOn jumps if A is one of at most 255 values.
func (p *program) jumpOn(to *label, values ...uint32) {
	last := len(values) - 1
	for i, value := range values[:last] {
		p.emit(bpf.JumpIf{Cond: bpf.JumpEqual, Val: value, SkipTrue: uint8(last - i)})
	}
	p.jumpIf(bpf.JumpEqual, values[last], to)
}

// load sets A to a field of the header at X.
func (p *program) load(offset uint32, size int) { p.emit(bpf.LoadIndirect{Off: offset, Size: size}) }

func (p *program) set(register bpf.Register, value uint32) {
	p.emit(bpf.LoadConstant{Dst: register, Val: value})
}

func (p *program) compute(op bpf.ALUOp, value uint32) { p.emit(bpf.ALUOpConstant{Op: op, Val: value}) }
func (p *program) store(cell int)                     { p.emit(bpf.StoreScratch{Src: bpf.RegA, N: cell}) }
func (p *program) recall(cell int)                    { p.emit(bpf.LoadScratch{Dst: bpf.RegA, N: cell}) }

// skip moves X on by length. It overwrites A.
func (p *program) skip(length uint32) {
	p.emit(bpf.TXA{}, bpf.ALUOpConstant{Op: bpf.ALUOpAdd, Val: length}, bpf.TAX{})
}

// leave moves X past a header whose length is in A, and sets A to the header's
// field that says what follows.
func (p *program) leave(offset uint32, size int) {
	p.emit(bpf.ALUOpX{Op: bpf.ALUOpAdd})
	p.store(cellLength)
	p.load(offset, size)
	p.emit(bpf.LoadScratch{Dst: bpf.RegX, N: cellLength})
}

// leaveFixed is leave for a header of known length.
func (p *program) leaveFixed(length, offset uint32, size int) {
	p.set(bpf.RegA, length)
	p.leave(offset, size)
}
