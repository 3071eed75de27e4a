#include "go_asm.h"
#include "textflag.h"
#include "kernels_amd64.h"

#define FOUR(name, bits) \
	DATA name<>+0(SB)/8, $bits; DATA name<>+8(SB)/8, $bits; \
	DATA name<>+16(SB)/8, $bits; DATA name<>+24(SB)/8, $bits; \
	GLOBL name<>(SB), RODATA|NOPTR, $32

FOUR(inf, INFINITY)
FOUR(minusOne, -1)
FOUR(half, HALF)
FOUR(magnitude, MAGNITUDE)
FOUR(lowBias, 0x4330000000000000)   // 2^52
FOUR(highBias, 0x4530000080000000)  // 2^84 + 2^63
FOUR(bothBiases, 0x4530000080100000)

// Each puts entries i to i+3 of the block at SI in Y13.
#define FLOAT64(i) VMOVUPD (8*i)(SI), Y13
#define FLOAT32(i) VCVTPS2PD (4*i)(SI), Y13
#define INT32(i) VCVTDQ2PD (4*i)(SI), Y13

// AVX2 cannot convert 64-bit integers. The two halves become exact floats, and one sum rounds.
#define INT64(i) \
	VMOVDQU (8*i)(SI), Y14; \
	VPSRLQ $32, Y14, Y13; \
	VPBLENDD $0xaa, lowBias<>(SB), Y14, Y14; \
	VPXOR highBias<>(SB), Y13, Y13; \
	VSUBPD bothBiases<>(SB), Y13, Y13; \
	VADDPD Y14, Y13, Y13

// Y8 is the sign and Y9 the limit. Y11 counts pairs, Y12 collects NaNs, and Y15 the finest keys.
#define PRICE(LOAD, i, minimum) \
	LOAD(i); \
	VMULPD Y8, Y13, Y13; \
	VCMPPD $UNORDERED, Y13, Y13, Y14; \
	VORPD Y14, Y12, Y12; \
	VCMPPD $AT_MOST, Y9, Y13, Y14; \
	VPSUBQ Y14, Y11, Y11; \
	VANDPD Y14, Y13, Y10; \
	VPADDQ Y10, Y10, Y10; \
	VPADDQ minusOne<>(SB), Y10, Y10; \
	VPMINUD Y10, Y15, Y15; \
	VADDPD (8*i)(DX), Y13, Y13; \
	VMOVUPD inf<>(SB), Y10; \
	VBLENDVPD Y14, Y13, Y10, Y13; \
	VMOVUPD Y13, (8*i)(DI); \
	VMINPD minimum, Y13, minimum

#define FILL(y) \
	VMOVAPD y, Y0; VMOVAPD y, Y1; VMOVAPD y, Y2; VMOVAPD y, Y3; \
	VMOVAPD y, Y4; VMOVAPD y, Y5; VMOVAPD y, Y6; VMOVAPD y, Y7

#define EACH(DO) DO(0, Y0); DO(4, Y1); DO(8, Y2); DO(12, Y3); DO(16, Y4); DO(20, Y5); DO(24, Y6); DO(28, Y7)
#define STORE_LANES(i, y) VMOVUPD y, (8*i)(DI)

#define OPEN_SCAN \
	VBROADCASTSD Scan_Sign(AX), Y8; \
	VBROADCASTSD Scan_Limit(AX), Y9; \
	VMOVUPD inf<>(SB), Y10; \
	VPXOR Y11, Y11, Y11; \
	VPXOR Y12, Y12, Y12; \
	VPBROADCASTQ Scan_Finest(AX), Y15; \
	FILL(Y10)

#define PRICE_BLOCK(LOAD) \
	PRICE(LOAD, 0, Y0); PRICE(LOAD, 4, Y1); PRICE(LOAD, 8, Y2); PRICE(LOAD, 12, Y3); \
	PRICE(LOAD, 16, Y4); PRICE(LOAD, 20, Y5); PRICE(LOAD, 24, Y6); PRICE(LOAD, 28, Y7)

#define CLOSE_SCAN STORE_FINEST(Y15, X15); VMOVMSKPD Y12, BX

TEXT ·pricex4(SB), NOSPLIT, $0-48
	PRICE_BLOCKS
	RET

// Leaves the least of Y0 to Y7 in X0.
#define LEAST_OF_ALL \
	VMINPD Y1, Y0, Y0; VMINPD Y3, Y2, Y2; VMINPD Y5, Y4, Y4; VMINPD Y7, Y6, Y6; \
	VMINPD Y2, Y0, Y0; VMINPD Y6, Y4, Y4; VMINPD Y4, Y0, Y0; \
	LEAST_OF_Y0

#define MARK(i, rest) \
	VMOVUPD (8*i)(SI), Y13; \
	VCMPPD $AT_MOST, Y9, Y13, Y14; \
	VMOVMSKPD Y14, BX; \
	VBLENDVPD Y14, Y10, Y13, Y13; \
	VMINPD rest, Y13, rest; \
	SHLL $i, BX; \
	ORL BX, AX

TEXT ·markx4(SB), NOSPLIT, $0-40
	MOVQ values+0(FP), SI
	VBROADCASTSD bound+8(FP), Y9
	MOVQ marks+16(FP), DI
	MOVQ blocks+24(FP), CX
	VMOVUPD inf<>(SB), Y10
	FILL(Y10)

block:
	XORL AX, AX
	EACH(MARK)
	MOVL AX, (DI)
	ADDQ $256, SI
	ADDQ $4, DI
	DECQ CX
	JNZ  block
	LEAST_OF_ALL
	VMOVSD X0, rest+32(FP)
	VZEROUPPER
	RET

// The answer is the least lane that more than n lanes are at most. Y0 to Y7 count those.
#define COUNT(i, count) VCMPPD $AT_MOST, (8*i)(SI), Y8, Y13; VPSUBQ Y13, count, count
#define KEEP(i, count) VPCMPGTQ Y9, count, count; VBLENDVPD count, (8*i)(SI), Y10, count

TEXT ·nthLanex4(SB), NOSPLIT, $0-24
	MOVQ lanes+0(FP), SI
	MOVQ n+8(FP), AX
	VMOVQ AX, X9
	VPBROADCASTQ X9, Y9
	VPXOR Y8, Y8, Y8
	FILL(Y8)
	XORL CX, CX

lane:
	VBROADCASTSD (SI)(CX*8), Y8
	EACH(COUNT)
	INCQ CX
	CMPQ CX, $32
	JLT  lane
	VMOVUPD inf<>(SB), Y10
	EACH(KEEP)
	LEAST_OF_ALL
	VMOVSD X0, value+16(FP)
	VZEROUPPER
	RET

#define SQUARE(i, sum) VSUBPD (8*i)(SI), Y8, Y13; VMULPD Y13, Y13, Y13; VADDPD Y13, sum, sum
#define ABSOLUTE(i, sum) VSUBPD (8*i)(SI), Y8, Y13; VANDPD magnitude<>(SB), Y13, Y13; VADDPD Y13, sum, sum
#define ROOT(i, sum) VSQRTPD sum, sum
#define HALVE(i, sum) VMULPD half<>(SB), sum, sum
#define CLEAR(i, sum) VPXOR sum, sum, sum

TEXT ·distancesx4(SB), NOSPLIT, $0-48
	DISTANCE_BLOCKS(Y8)
	RET

TEXT ·relaxx4(SB), NOSPLIT, $0-48
	RELAX_ARGUMENTS
	VBROADCASTSD base+16(FP), Y8
	MOVQ row+24(FP), AX
	VMOVQ AX, X9
	VPBROADCASTQ X9, Y9
	VMOVUPD inf<>(SB), Y0
	XORL AX, AX

relax:
	VMOVUPD (SI)(AX*8), Y1
	VADDPD (DX)(AX*8), Y1, Y1
	VADDPD Y8, Y1, Y1
	VMOVUPD (DI)(AX*8), Y2
	VCMPPD $BELOW, Y2, Y1, Y3
	VMINPD Y2, Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	VMOVUPD (R8)(AX*8), Y4
	VBLENDVPD Y3, Y9, Y4, Y4
	VMOVUPD Y4, (R8)(AX*8)
	VMINPD Y0, Y1, Y0
	ADDQ $4, AX
	CMPQ AX, CX
	JLT  relax
	LEAST_OF_Y0
	VMOVSD X0, least+32(FP)
	VBROADCASTSD X0, Y0

	// From the last columns to the first, R10 follows the nearest and R11 the nearest free one.
	XORL R10, R10
	MOVQ $-1, R11

find:
	SUBQ $4, CX
	VCMPPD $EQUAL, (DI)(CX*8), Y0, Y1
	VANDPD (R9)(CX*8), Y1, Y2
	VMOVMSKPD Y1, AX
	VMOVMSKPD Y2, BX
	FOLLOW_NEAREST
	JNZ find
	TESTQ R11, R11
	CMOVQGE R11, R10
	MOVQ R10, column+40(FP)
	VZEROUPPER
	RET

// Keeps in first and second the two least of them and of another pair, which it spoils.
#define MERGE(first, second, least, next) \
	VMINPD next, second, second; \
	VMAXPD least, first, next; \
	VMINPD least, first, first; \
	VMINPD next, second, second

#define OFFER(at, first, second) \
	VMOVUPD at(SI)(AX*8), Y4; \
	VADDPD at(DX)(AX*8), Y4, Y4; \
	VMAXPD Y4, first, Y5; \
	VMINPD Y4, first, first; \
	VMINPD Y5, second, second

TEXT ·leastTwoBlocks(SB), NOSPLIT, $0-48
	MOVQ costs+0(FP), SI
	MOVQ prices+8(FP), DX
	MOVQ n+16(FP), CX
	VMOVUPD inf<>(SB), Y10
	FILL(Y10)
	XORL AX, AX

offer:
	OFFER(0, Y0, Y1)
	OFFER(32, Y2, Y3)
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  offer
	MERGE(Y0, Y1, Y2, Y3)
	VPERM2F128 $1, Y0, Y0, Y2
	VPERM2F128 $1, Y1, Y1, Y3
	MERGE(Y0, Y1, Y2, Y3)
	VPERMILPD $5, Y0, Y2
	VPERMILPD $5, Y1, Y3
	MERGE(Y0, Y1, Y2, Y3)
	VMOVSD X0, least+24(FP)
	VMOVSD X1, second+32(FP)
	MOVQ $-4, AX

find:
	ADDQ $4, AX
	CMPQ AX, CX
	JGE  found
	VMOVUPD (SI)(AX*8), Y4
	VADDPD (DX)(AX*8), Y4, Y4
	VCMPPD $EQUAL, Y4, Y0, Y4
	VMOVMSKPD Y4, BX
	BSFL BX, BX
	JZ   find
	ADDQ BX, AX

found:
	MOVQ AX, column+40(FP)
	VZEROUPPER
	RET
