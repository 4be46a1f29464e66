package dense

// Invert completes the symmetric matrix z = (LLᵀ)⁻¹ by Takahashi's recurrence,
// given the first columns of L and the block of z that lies past them. Both
// triangles of z are read and written. A zero column of L gives a zero row and
// column of z.
func (e *Engine) Invert(z, panel Block) {
	step := 16
	if z.Rows > 2*bandRows {
		step = 48
	}
	for to := panel.Cols; to > 0; to -= step {
		from := max(to-step, 0)
		e.invertStep(z.Slice(from, from, z.Rows-from, z.Rows-from), panel.Slice(from, from, z.Rows-from, to-from))
	}
}

// invertStep uses, with M = −L₁₁⁻¹ and Y = −L₂₁M, that Z₂₁ = −Z₂₂Y and
// Z₁₁ = MᵀM − Z₂₁ᵀY.
func (e *Engine) invertStep(z, panel Block) {
	k, r := panel.Cols, panel.Rows-panel.Cols
	if need := (k + r) * k; len(e.scratch) < need {
		e.scratch = make([]float64, 2*need)
	}
	clear(e.scratch[:(k+r)*k])
	m, y := NewBlock(e.scratch, k, k), NewBlock(e.scratch[k*k:], r, k)
	negatedInverse(m, panel)
	z11, z21, z12 := z.Slice(0, 0, k, k), z.Slice(k, 0, r, k), z.Slice(0, k, k, r)
	z.Slice(0, 0, k+r, k).Clear()
	e.MulSub(y, panel.Slice(k, 0, r, k), m)
	e.MulSub(z21, z.Slice(k, k, r, r), y)
	z21.TransposeTo(z12)
	e.MulSub(z11, z12, y)
	for j := range k {
		column := z11.Col(j)
		for i := j; i < k; i++ {
			column[i] += Dot(m.Col(i)[i:], m.Col(j)[i:])
			z11.Data[j+i*z11.Stride] = column[i]
		}
	}
}

// negatedInverse sets m, which must be zero, to minus the inverse of the
// triangle at the top of the panel.
func negatedInverse(m, panel Block) {
	k := m.Cols
	for j := k - 1; j >= 0; j-- {
		l, column := panel.Col(j), m.Col(j)
		if l[j] == 0 {
			continue
		}
		SubMulVec(column[j+1:], m.Slice(j+1, j+1, k-j-1, k-j-1), l[j+1:])
		column[j] = -1
		scale(column[j:], 1/l[j])
	}
}
