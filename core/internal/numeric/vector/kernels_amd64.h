// What the AVX2 and AVX-512 kernels share. Operands read from right to left.

#define EQUAL 0
#define BELOW 1
#define AT_MOST 2
#define UNORDERED 3
#define ABOVE 14

#define INFINITY 0x7ff0000000000000
#define HALF 0x3fe0000000000000
#define MAGNITUDE 0x7fffffffffffffff

// A row comes from main memory, and the processor's own prefetching stops at each page.
#define PRICE_LOOP(label, LOAD, size) \
label: \
	PRICE_BLOCK(LOAD); \
	PREFETCHT0 1024(SI); PREFETCHT0 1088(SI); PREFETCHT0 1152(SI); PREFETCHT0 1216(SI); \
	ADDQ $(32*size), SI; \
	ADDQ $256, DX; \
	ADDQ $256, DI; \
	DECQ CX; \
	JNZ label; \
	JMP priced

// A level's OPEN_SCAN readies its registers, and its PRICE_BLOCK does one block. Its CLOSE_SCAN stores the
// finest key, and leaves marks of NaNs in BX and counts of pairs in Y11.
#define PRICE_BLOCKS \
	MOVQ scan+0(FP), AX; \
	MOVQ entries+8(FP), SI; \
	MOVQ prices+16(FP), DX; \
	MOVQ values+24(FP), DI; \
	MOVQ blocks+32(FP), CX; \
	MOVQ format+40(FP), BX; \
	OPEN_SCAN; \
	CMPQ BX, $const_isShort; \
	JEQ float32s; \
	CMPQ BX, $const_isInteger; \
	JEQ int64s; \
	JGT int32s; \
	PRICE_LOOP(float64s, FLOAT64, 8); \
	PRICE_LOOP(float32s, FLOAT32, 4); \
	PRICE_LOOP(int64s, INT64, 8); \
	PRICE_LOOP(int32s, INT32, 4); \
priced: \
	LEAQ Scan_Minima(AX), DI; \
	EACH(STORE_LANES); \
	CLOSE_SCAN; \
	ORQ BX, Scan_NaN(AX); \
	VEXTRACTI128 $1, Y11, X12; \
	VPADDQ X12, X11, X11; \
	VPSHUFD $0x4e, X11, X12; \
	VPADDQ X12, X11, X11; \
	VMOVQ X11, BX; \
	ADDQ BX, Scan_Present(AX); \
	VZEROUPPER

// Only the high half of a key matters, so keys are compared by halves.
#define STORE_FINEST(y, x) \
	VEXTRACTI128 $1, y, X6; \
	VPMINUD X6, x, x; \
	VPSHUFD $0x4e, x, X6; \
	VPMINUD X6, x, x; \
	VMOVQ x, Scan_Finest(AX)

#define LEAST_OF_Y0 \
	VEXTRACTF128 $1, Y0, X1; \
	VMINPD X1, X0, X0; \
	VPERMILPD $1, X0, X1; \
	VMINSD X1, X0, X0

// EACH applies a macro to every register of a block. The point's coordinate goes in own.
#define DISTANCE_BLOCKS(own) \
	MOVQ norm+0(FP), R8; \
	MOVQ point+8(FP), DX; \
	MOVQ axes+16(FP), BX; \
	MOVQ others+24(FP), SI; \
	MOVQ distances+32(FP), DI; \
	MOVQ blocks+40(FP), CX; \
block: \
	EACH(CLEAR); \
	XORL AX, AX; \
	CMPQ R8, $const_Magnitudes; \
	JEQ magnitudes; \
squares: \
	VBROADCASTSD (DX)(AX*8), own; \
	EACH(SQUARE); \
	ADDQ $256, SI; \
	INCQ AX; \
	CMPQ AX, BX; \
	JLT squares; \
	CMPQ R8, $const_Squares; \
	JEQ store; \
	CMPQ R8, $const_HalfOfSquares; \
	JEQ halve; \
	EACH(ROOT); \
	JMP store; \
halve: \
	EACH(HALVE); \
	JMP store; \
magnitudes: \
	VBROADCASTSD (DX)(AX*8), own; \
	EACH(ABSOLUTE); \
	ADDQ $256, SI; \
	INCQ AX; \
	CMPQ AX, BX; \
	JLT magnitudes; \
store: \
	EACH(STORE_LANES); \
	ADDQ $256, DI; \
	DECQ CX; \
	JNZ block; \
	VZEROUPPER

#define RELAX_ARGUMENTS \
	MOVQ f+0(FP), AX; \
	MOVQ costs+8(FP), SI; \
	MOVQ Frontier_Prices(AX), DX; \
	MOVQ Frontier_Distances(AX), DI; \
	MOVQ (Frontier_Distances+8)(AX), CX; \
	MOVQ Frontier_From(AX), R8; \
	MOVQ Frontier_Owners(AX), R9

// AX marks the nearest columns from CX on, and BX the free ones among them. It ends by testing CX.
#define FOLLOW_NEAREST \
	BSFL AX, AX; \
	LEAQ (AX)(CX*1), AX; \
	CMOVQNE AX, R10; \
	BSFL BX, BX; \
	LEAQ (BX)(CX*1), BX; \
	CMOVQNE BX, R11; \
	TESTQ CX, CX
