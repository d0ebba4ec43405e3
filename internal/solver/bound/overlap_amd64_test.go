//go:build !purego

package bound

import "golang.org/x/sys/cpu"

func init() {
	if hasVectorPopcount {
		kernels["AVX-512"] = overlapsAVX512
	}
	if cpu.X86.HasAVX2 {
		kernels["AVX2"] = overlapsAVX2
	}
}
