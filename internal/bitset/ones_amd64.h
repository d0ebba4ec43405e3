// Assembly of other packages includes this file. The build cache does not follow it, so after a change, build with -a.

// The number of ones in each of the 16 nibbles.
DATA nibbleOnes<>+0(SB)/8, $0x0302020102010100
DATA nibbleOnes<>+8(SB)/8, $0x0403030203020201
GLOBL nibbleOnes<>(SB), RODATA|NOPTR, $16

DATA lowNibbles<>+0(SB)/8, $0x0f0f0f0f0f0f0f0f
GLOBL lowNibbles<>(SB), RODATA|NOPTR, $8

// AVX2 cannot count ones, so ONES looks them up by nibble, and adds them to the four words of sum. It needs
// zero in Y13, lowNibbles in Y14 and nibbleOnes in Y15, and overwrites set and Y7.
#define ONES(set, sum) \
	VPSRLW  $4, set, Y7   \
	VPAND   Y14, set, set \
	VPAND   Y14, Y7, Y7   \
	VPSHUFB set, Y15, set \
	VPSHUFB Y7, Y15, Y7   \
	VPADDB  Y7, set, set  \
	VPSADBW Y13, set, set \
	VPADDQ  set, sum, sum

#define PREPARE_ONES \
	VPXOR          Y13, Y13, Y13         \
	VPBROADCASTQ   lowNibbles<>(SB), Y14 \
	VBROADCASTI128 nibbleOnes<>(SB), Y15
