#include "go_asm.h"
#include "textflag.h"
#include "kernels_amd64.h"

#define SPREAD(bits, z) MOVQ $bits, R12; VPBROADCASTQ R12, z

// Each puts entries i to i+7 of the block at SI in Z13.
#define FLOAT64(i) VMOVUPD (8*i)(SI), Z13
#define FLOAT32(i) VCVTPS2PD (4*i)(SI), Z13
#define INT64(i) VCVTQQ2PD (8*i)(SI), Z13
#define INT32(i) VCVTDQ2PD (4*i)(SI), Z13

// Z8 is the sign, Z9 the limit, Z10 infinity, Z12 ones. Z11 counts pairs, K3 collects NaNs, and
// Z7 the finest keys.
#define PRICE(LOAD, i, minimum) \
	LOAD(i); \
	VMULPD Z8, Z13, Z13; \
	VCMPPD $UNORDERED, Z13, Z13, K2; \
	KORB K2, K3, K3; \
	VCMPPD $AT_MOST, Z9, Z13, K1; \
	VPADDQ Z12, Z11, K1, Z11; \
	VPADDQ Z13, Z13, Z14; \
	VPSUBQ Z12, Z14, Z14; \
	VPMINUQ Z14, Z7, K1, Z7; \
	VMOVAPD Z10, Z14; \
	VADDPD (8*i)(DX), Z13, K1, Z14; \
	VMOVUPD Z14, (8*i)(DI); \
	VMINPD minimum, Z14, minimum

#define EACH(DO) DO(0, Z0); DO(8, Z1); DO(16, Z2); DO(24, Z3)
#define STORE_LANES(i, z) VMOVUPD z, (8*i)(DI)
#define UNBOUNDED(i, z) VMOVAPD Z10, z
#define CLEAR(i, z) VPXORQ z, z, z

#define OPEN_SCAN \
	VBROADCASTSD Scan_Sign(AX), Z8; \
	VBROADCASTSD Scan_Limit(AX), Z9; \
	SPREAD(INFINITY, Z10); \
	SPREAD(1, Z12); \
	VPXORQ Z11, Z11, Z11; \
	KXORB K3, K3, K3; \
	VPBROADCASTQ Scan_Finest(AX), Z7; \
	EACH(UNBOUNDED)

#define PRICE_BLOCK(LOAD) PRICE(LOAD, 0, Z0); PRICE(LOAD, 8, Z1); PRICE(LOAD, 16, Z2); PRICE(LOAD, 24, Z3)

#define CLOSE_SCAN \
	VEXTRACTI64X4 $1, Z7, Y6; \
	VPMINUD Y6, Y7, Y7; \
	STORE_FINEST(Y7, X7); \
	KMOVB K3, BX; \
	VEXTRACTI64X4 $1, Z11, Y12; \
	VPADDQ Y12, Y11, Y11

TEXT ·pricex8(SB), NOSPLIT, $0-48
	PRICE_BLOCKS
	RET

#define LEAST_OF_Z0 VEXTRACTF64X4 $1, Z0, Y1; VMINPD Y1, Y0, Y0; LEAST_OF_Y0
#define LEAST_OF_ALL VMINPD Z1, Z0, Z0; VMINPD Z3, Z2, Z2; VMINPD Z2, Z0, Z0; LEAST_OF_Z0

#define MARK(i, rest) \
	VMOVUPD (8*i)(SI), Z13; \
	VCMPPD $ABOVE, Z9, Z13, K1; \
	VMINPD rest, Z13, K1, rest; \
	KNOTB K1, K2; \
	KMOVB K2, (i/8)(DI)

TEXT ·markx8(SB), NOSPLIT, $0-40
	MOVQ values+0(FP), SI
	VBROADCASTSD bound+8(FP), Z9
	MOVQ marks+16(FP), DI
	MOVQ blocks+24(FP), CX
	SPREAD(INFINITY, Z10)
	EACH(UNBOUNDED)

block:
	EACH(MARK)
	ADDQ $256, SI
	ADDQ $4, DI
	DECQ CX
	JNZ  block
	LEAST_OF_ALL
	VMOVSD X0, rest+32(FP)
	VZEROUPPER
	RET

// The answer is the least lane that more than n lanes are at most. Z0 to Z3 count those.
#define COUNT(i, count) VCMPPD $AT_MOST, (8*i)(SI), Z8, K1; VPADDQ Z12, count, K1, count
#define KEEP(i, count) VPCMPGTQ Z9, count, K1; VBLENDMPD (8*i)(SI), Z10, K1, count

TEXT ·nthLanex8(SB), NOSPLIT, $0-24
	MOVQ lanes+0(FP), SI
	MOVQ n+8(FP), AX
	VPBROADCASTQ AX, Z9
	SPREAD(1, Z12)
	EACH(CLEAR)
	XORL CX, CX

lane:
	VBROADCASTSD (SI)(CX*8), Z8
	EACH(COUNT)
	INCQ CX
	CMPQ CX, $32
	JLT  lane
	SPREAD(INFINITY, Z10)
	EACH(KEEP)
	LEAST_OF_ALL
	VMOVSD X0, value+16(FP)
	VZEROUPPER
	RET

#define SQUARE(i, sum) VSUBPD (8*i)(SI), Z8, Z13; VMULPD Z13, Z13, Z13; VADDPD Z13, sum, sum
#define ABSOLUTE(i, sum) VSUBPD (8*i)(SI), Z8, Z13; VANDPD Z9, Z13, Z13; VADDPD Z13, sum, sum
#define ROOT(i, sum) VSQRTPD sum, sum
#define HALVE(i, sum) VMULPD Z10, sum, sum

TEXT ·distancesx8(SB), NOSPLIT, $0-48
	SPREAD(MAGNITUDE, Z9)
	SPREAD(HALF, Z10)
	DISTANCE_BLOCKS(Z8)
	RET

TEXT ·relaxx8(SB), NOSPLIT, $0-48
	RELAX_ARGUMENTS
	VBROADCASTSD base+16(FP), Z8
	MOVQ row+24(FP), AX
	VPBROADCASTQ AX, Z9
	SPREAD(INFINITY, Z0)
	XORL AX, AX

relax:
	VMOVUPD (SI)(AX*8), Z1
	VADDPD (DX)(AX*8), Z1, Z1
	VADDPD Z8, Z1, Z1
	VMOVUPD (DI)(AX*8), Z2
	VCMPPD $BELOW, Z2, Z1, K1
	VMINPD Z2, Z1, Z1
	VMOVUPD Z1, (DI)(AX*8)
	VMOVDQU64 (R8)(AX*8), Z4
	VMOVDQA64 Z9, K1, Z4
	VMOVDQU64 Z4, (R8)(AX*8)
	VMINPD Z0, Z1, Z0
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  relax
	LEAST_OF_Z0
	VMOVSD X0, least+32(FP)
	VBROADCASTSD X0, Z0

	// From the last columns to the first, R10 follows the nearest and R11 the nearest free one.
	XORL R10, R10
	MOVQ $-1, R11
	VPXORQ Z5, Z5, Z5

find:
	SUBQ $8, CX
	VCMPPD $EQUAL, (DI)(CX*8), Z0, K1
	VPCMPGTQ (R9)(CX*8), Z5, K1, K2
	KMOVB K1, AX
	KMOVB K2, BX
	FOLLOW_NEAREST
	JNZ find
	TESTQ R11, R11
	CMOVQGE R11, R10
	MOVQ R10, column+40(FP)
	VZEROUPPER
	RET
