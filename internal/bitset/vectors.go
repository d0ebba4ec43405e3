package bitset

import "golang.org/x/sys/cpu"

// Vectors is a set of instructions that vector code may use. Each includes those before it.
type Vectors int

// The sets.
const (
	Plain Vectors = iota
	AVX2
	AVX512
)

// AVX2Words is the width of an AVX2 register, half a block.
const AVX2Words = BlockWords / 2

// BestVectors is the widest set that the processor has. GODEBUG=cpu.avx512f=off lowers it to AVX2, and
// cpu.avx2=off to Plain.
func BestVectors() Vectors {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return Plain
	case x.HasAVX512F && x.HasAVX512VPOPCNTDQ:
		return AVX512
	}
	return AVX2
}
