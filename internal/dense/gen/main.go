// Command gen writes the AVX2 kernels of package dense. It is a module of its
// own so that building netadjust does not need avo.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// masks is three vectors of ones and then three of zeros. Read from the right
// offset, it selects the first few of twelve values.
var masks Mem

func main() {
	ConstraintExpr("!purego")
	masks = GLOBL("masks", RODATA|NOPTR)
	for k := range 24 {
		DATA(8*k, I64(k/12-1))
	}
	strip(4)
	strip(1)
	dot()
	scale()
	rotate()
	Generate()
}

func integer(name string) reg.Register { return Load(Param(name), GP64()) }

// bytes loads a number of float64 values as a number of bytes.
func bytes(name string) reg.Register {
	r := integer(name)
	SHLQ(U8(3), r)
	return r
}

func pointer(name string) Mem { return Mem{Base: integer(name)} }

func broadcast(name string) reg.VecVirtual {
	argument, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	v := YMM()
	VBROADCASTSD(argument.Addr, v)
	return v
}

func zero() reg.VecVirtual {
	v := YMM()
	VXORPD(v, v, v)
	return v
}

// maskFor returns the address of the masks that select count values.
func maskFor(count reg.Register) Mem {
	address, offset := GP64(), GP64()
	LEAQ(masks.Offset(96), address)
	MOVQ(count, offset)
	SHLQ(U8(3), offset)
	SUBQ(offset, address)
	return Mem{Base: address}
}

// A vectorAccess reads and writes four values, or those that a mask selects.
type vectorAccess struct{ mask reg.VecVirtual }

func masked(address Mem) vectorAccess {
	mask := YMM()
	VMOVUPD(address, mask)
	return vectorAccess{mask}
}

func (a vectorAccess) load(from Mem) reg.VecVirtual {
	v := YMM()
	if a.mask == nil {
		VMOVUPD(from, v)
	} else {
		VMASKMOVPD(from, a.mask, v)
	}
	return v
}

func (a vectorAccess) store(v reg.VecVirtual, to Mem) {
	if a.mask == nil {
		VMOVUPD(v, to)
	} else {
		VMASKMOVPD(v, a.mask, to)
	}
}

// stripArgs are the registers of a strip kernel; strides are in bytes.
type stripArgs struct {
	cols                             int
	a, b, c                          Mem
	aStride, bDown, bAcross, cStride reg.Register
}

func strip(cols int) {
	TEXT(fmt.Sprintf("strip%dAVX2", cols), NOSPLIT,
		"func(rows, depth int, a *float64, aTile, aStride int, b *float64, bDown, bAcross int, c *float64, cStride int)")
	Pragma("noescape")
	rows := integer("rows")
	s := stripArgs{cols, pointer("a"), pointer("b"), pointer("c"), bytes("aStride"), bytes("bDown"), bytes("bAcross"), bytes("cStride")}
	Label("whole")
	CMPQ(rows, U8(12))
	JL(LabelRef("rest"))
	s.tile("tile12", make([]vectorAccess, 3))
	ADDQ(bytes("aTile"), s.a.Base)
	ADDQ(U8(96), s.c.Base)
	SUBQ(U8(12), rows)
	JMP(LabelRef("whole"))

	Label("rest")
	CMPQ(rows, U8(4))
	JLE(LabelRef("last"))
	s.tile("tile8", []vectorAccess{{}, masked(maskFor(rows).Offset(32))})
	ADDQ(U8(64), s.a.Base)
	ADDQ(U8(64), s.c.Base)
	SUBQ(U8(8), rows)
	Label("last")
	CMPQ(rows, U8(0))
	JLE(LabelRef("done"))
	s.tile("tile4", []vectorAccess{masked(maskFor(rows))})
	Label("done")
	VZEROUPPER()
	RET()
}

// tile computes four rows of the strip for each access, with all the sums in
// registers.
func (s stripArgs) tile(label string, rows []vectorAccess) {
	sums := make([][]reg.VecVirtual, s.cols)
	for j := range sums {
		for range rows {
			sums[j] = append(sums[j], zero())
		}
	}
	a, b, b2, depth := Mem{Base: GP64()}, Mem{Base: GP64()}, Mem{Base: GP64()}, integer("depth")
	MOVQ(s.a.Base, a.Base)
	MOVQ(s.b.Base, b.Base)
	if s.cols > 2 {
		LEAQ(b.Idx(s.bAcross, 2), b2.Base)
	}
	Label(label)
	var left []reg.VecVirtual
	for i, access := range rows {
		left = append(left, access.load(a.Offset(32*i)))
	}
	for j, from := range []Mem{b, b.Idx(s.bAcross, 1), b2, b2.Idx(s.bAcross, 1)}[:s.cols] {
		right := YMM()
		VBROADCASTSD(from, right)
		for i := range rows {
			VFMADD231PD(left[i], right, sums[j][i])
		}
	}
	ADDQ(s.aStride, a.Base)
	ADDQ(s.bDown, b.Base)
	if s.cols > 2 {
		ADDQ(s.bDown, b2.Base)
	}
	DECQ(depth)
	JNZ(LabelRef(label))

	c := Mem{Base: GP64()}
	MOVQ(s.c.Base, c.Base)
	for j := range sums {
		for i, access := range rows {
			v := access.load(c.Offset(32 * i))
			VSUBPD(sums[j][i], v, v)
			access.store(v, c.Offset(32*i))
		}
		ADDQ(s.cStride, c.Base)
	}
}

// sweep runs body over n values of some vectors, 4·unroll at a time while it
// can. The body is told which group of four it has.
func sweep(unroll int, vectors []Mem, body func(access vectorAccess, group int)) {
	n := integer("n")
	loop := func(label string, groups int) {
		Label(label)
		CMPQ(n, U8(4*groups))
		JL(LabelRef(label + "_end"))
		for group := range groups {
			body(vectorAccess{}, group)
		}
		for _, v := range vectors {
			ADDQ(U32(32*groups), v.Base)
		}
		SUBQ(U8(4*groups), n)
		JMP(LabelRef(label))
		Label(label + "_end")
	}
	if unroll > 1 {
		loop("unrolled", unroll)
	}
	loop("single", 1)
	TESTQ(n, n)
	JZ(LabelRef("done"))
	body(masked(maskFor(n)), 0)
	Label("done")
}

func dot() {
	TEXT("dotAVX2", NOSPLIT, "func(n int, x, y *float64) float64")
	Pragma("noescape")
	x, y := pointer("x"), pointer("y")
	sums := []reg.VecVirtual{zero(), zero(), zero(), zero()}
	sweep(len(sums), []Mem{x, y}, func(access vectorAccess, group int) {
		VFMADD231PD(access.load(x.Offset(32*group)), access.load(y.Offset(32*group)), sums[group])
	})
	VADDPD(sums[1], sums[0], sums[0])
	VADDPD(sums[3], sums[2], sums[2])
	VADDPD(sums[2], sums[0], sums[0])
	sum := XMM()
	VEXTRACTF128(U8(1), sums[0], sum)
	VADDPD(sums[0].AsX(), sum, sum)
	VHADDPD(sum, sum, sum)
	VZEROUPPER()
	Store(sum, ReturnIndex(0))
	RET()
}

func scale() {
	TEXT("scaleAVX2", NOSPLIT, "func(n int, x *float64, factor float64)")
	Pragma("noescape")
	x, factor := pointer("x"), broadcast("factor")
	sweep(1, []Mem{x}, func(access vectorAccess, _ int) {
		v := access.load(x)
		VMULPD(factor, v, v)
		access.store(v, x)
	})
	VZEROUPPER()
	RET()
}

func rotate() {
	TEXT("rotateAVX2", NOSPLIT, "func(n int, x, y *float64, xx, xy, yx, yy float64)")
	Pragma("noescape")
	x, y := pointer("x"), pointer("y")
	xx, xy, yx, yy := broadcast("xx"), broadcast("xy"), broadcast("yx"), broadcast("yy")
	sweep(1, []Mem{x, y}, func(access vectorAccess, _ int) {
		oldX, oldY := access.load(x), access.load(y)
		combine := func(ofX, ofY reg.VecVirtual, to Mem) {
			v := YMM()
			VMULPD(ofX, oldX, v)
			VFMADD231PD(ofY, oldY, v)
			access.store(v, to)
		}
		combine(xx, xy, x)
		combine(yx, yy, y)
	})
	VZEROUPPER()
	RET()
}
