//go:build !purego

#include "textflag.h"
#include "../../bitset/ones_amd64.h"

// func gainsAVX2(reached *uint64, stride, words int, row *uint64, free []int32, into *int32)
// It is byColor.gainsPlain, 256 neighbors at a time.
TEXT ·gainsAVX2(SB), NOSPLIT, $0-64
	MOVQ reached+0(FP), SI
	MOVQ stride+8(FP), R11
	MOVQ words+16(FP), R12
	MOVQ row+24(FP), R10
	MOVQ free_base+32(FP), R8
	MOVQ free_len+40(FP), R9
	MOVQ into+56(FP), DI
	SHLQ $3, R11
	SHLQ $3, R12
	XORQ BX, BX
	PREPARE_ONES

color:
	MOVL  (R8)(BX*4), AX
	IMULQ R11, AX
	ADDQ  SI, AX
	VPXOR Y1, Y1, Y1
	XORQ  CX, CX

block:
	VMOVDQU (AX)(CX*1), Y0
	VPANDN  (R10)(CX*1), Y0, Y0
	ONES(Y0, Y1)
	ADDQ    $32, CX
	CMPQ    CX, R12
	JLT     block

	VEXTRACTI128 $1, Y1, X0
	VPADDQ       X0, X1, X1
	VPSRLDQ      $8, X1, X0
	VPADDQ       X0, X1, X1
	VMOVD        X1, (DI)(BX*4)
	INCQ         BX
	CMPQ         BX, R9
	JLT          color
	VZEROUPPER
	RET

// CARRY adds Y0 to a digit, and leaves the carry in Y0.
#define CARRY(digit) \
	VPXOR  Y0, digit, digit \
	VPANDN Y0, digit, Y0

// LEAST doubles the count in AX. It keeps those of Y9 with a zero digit, or else adds one to the count.
#define LEAST(digit) \
	VPANDN       Y9, digit, Y0 \
	VPTEST       Y9, digit     \
	SBBQ         DX, DX        \
	VMOVQ        DX, X11       \
	VPBROADCASTQ X11, Y11      \
	VPAND        Y11, Y9, Y9   \
	VPOR         Y0, Y9, Y9    \
	ADDQ         AX, AX        \
	SUBQ         DX, AX

// func fewestAVX2(reached *uint64, stride int, free []int32, block *uint64) int
// It is fewestAVX512 for 256 vertices.
TEXT ·fewestAVX2(SB), NOSPLIT, $0-56
	MOVQ    reached+0(FP), SI
	MOVQ    stride+8(FP), R11
	MOVQ    free_base+16(FP), R8
	MOVQ    free_len+24(FP), R9
	MOVQ    block+40(FP), DI
	VMOVDQU (DI), Y10
	VPXOR   Y1, Y1, Y1
	VPXOR   Y2, Y2, Y2
	VPXOR   Y3, Y3, Y3
	VPXOR   Y4, Y4, Y4
	VPXOR   Y5, Y5, Y5
	VPXOR   Y6, Y6, Y6
	VPXOR   Y7, Y7, Y7
	VPXOR   Y8, Y8, Y8
	VPXOR   Y9, Y9, Y9
	XORQ    BX, BX

color:
	MOVL    (R8)(BX*4), AX
	IMULQ   R11, AX
	VMOVDQU (SI)(AX*8), Y0
	VPANDN  Y10, Y0, Y0
	VPOR    Y0, Y9, Y9
	CARRY(Y1)
	CARRY(Y2)
	CARRY(Y3)
	CARRY(Y4)
	CARRY(Y5)
	CARRY(Y6)
	CARRY(Y7)
	VPXOR   Y0, Y8, Y8
	INCQ    BX
	CMPQ    BX, R9
	JLT     color

	XORQ AX, AX
	LEAST(Y8)
	LEAST(Y7)
	LEAST(Y6)
	LEAST(Y5)
	LEAST(Y4)
	LEAST(Y3)
	LEAST(Y2)
	LEAST(Y1)
	VMOVDQU Y9, (DI)
	MOVQ    AX, ret+48(FP)
	VZEROUPPER
	RET

// func intersectAVX2(reached *uint64, stride int, colors []int32, block *uint64)
// It is byColor.keepBVerticesPlain for 256 vertices.
TEXT ·intersectAVX2(SB), NOSPLIT, $0-48
	MOVQ    reached+0(FP), SI
	MOVQ    stride+8(FP), R11
	MOVQ    colors_base+16(FP), R8
	MOVQ    colors_len+24(FP), BX
	MOVQ    block+40(FP), DI
	VMOVDQU (DI), Y0

color:
	MOVL   -4(R8)(BX*4), AX
	IMULQ  R11, AX
	VPAND  (SI)(AX*8), Y0, Y0
	VPTEST Y0, Y0
	JEQ    done
	DECQ   BX
	JGT    color

done:
	VMOVDQU Y0, (DI)
	VZEROUPPER
	RET
