//go:build !purego

#include "textflag.h"
#include "../../bitset/ones_amd64.h"

// LEVEL stores the candidates of Y5 that are not in counter, adds their number to size, and leaves the
// other candidates in Y5.
#define LEVEL(counter, place, size) \
	VPANDN  Y5, counter, Y6 \
	VPAND   Y5, counter, Y5 \
	VMOVDQU Y6, place       \
	ONES(Y6, size)

// func sortAVX2(bits *uint64, rows []uint32, candidates, sets *uint64, stride, words int, sizes *[4]int)
// It is levels.sortPlain, 256 candidates at a time.
TEXT ·sortAVX2(SB), NOSPLIT, $0-72
	MOVQ  bits+0(FP), SI
	MOVQ  rows_base+8(FP), R8
	MOVQ  rows_len+16(FP), R9
	MOVQ  candidates+32(FP), R10
	MOVQ  sets+40(FP), DI
	MOVQ  stride+48(FP), R11
	MOVQ  words+56(FP), CX
	SHLQ  $3, R11
	LEAQ  (R11)(R11*2), R12
	VPXOR Y8, Y8, Y8
	VPXOR Y9, Y9, Y9
	VPXOR Y10, Y10, Y10
	VPXOR Y11, Y11, Y11
	PREPARE_ONES

block:
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y4, Y4, Y4
	XORQ  BX, BX

row:
	MOVL    (R8)(BX*4), AX
	VMOVDQU (SI)(AX*8), Y0
	VPAND   Y0, Y3, Y5
	VPAND   Y0, Y2, Y6
	VPAND   Y0, Y1, Y7
	VPOR    Y5, Y4, Y4
	VPOR    Y6, Y3, Y3
	VPOR    Y7, Y2, Y2
	VPOR    Y0, Y1, Y1
	INCQ    BX
	CMPQ    BX, R9
	JLT     row

	VMOVDQU (R10), Y5
	LEVEL(Y1, (DI), Y8)
	LEVEL(Y2, (DI)(R11*1), Y9)
	LEVEL(Y3, (DI)(R11*2), Y10)
	LEVEL(Y4, (DI)(R12*1), Y11)
	ADDQ $32, SI
	ADDQ $32, R10
	ADDQ $32, DI
	SUBQ $4, CX
	JGT  block

	// Sum the lanes of the four sizes side by side.
	VPUNPCKLQDQ Y9, Y8, Y0
	VPUNPCKHQDQ Y9, Y8, Y1
	VPADDQ      Y1, Y0, Y0
	VPUNPCKLQDQ Y11, Y10, Y2
	VPUNPCKHQDQ Y11, Y10, Y3
	VPADDQ      Y3, Y2, Y2
	VPERM2I128  $0x20, Y2, Y0, Y1
	VPERM2I128  $0x31, Y2, Y0, Y3
	VPADDQ      Y3, Y1, Y0
	MOVQ        sizes+64(FP), AX
	VMOVDQU     Y0, (AX)
	VZEROUPPER
	RET
