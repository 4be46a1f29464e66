package l1

import "math"

// pricing finds the basic row whose release leads most steeply downhill, per
// unit of change in all the residuals.
type pricing struct {
	overloaded []int32 // holds every overloaded row, and some that were
	listed     []bool
	sketch     []sketch // by basic row
	sketched   bool
}

// A sketch holds a few random projections of the change in the residuals along
// an edge. Its length estimates that of the change, and unlike the length itself
// it follows a pivot exactly without a further solve.
type sketch [8]float64

func (k *sketch) squaredLength() (sum float64) {
	for _, v := range k {
		sum += v * v
	}
	return sum
}

// overloaded reports whether row i has to leave the basis. Every pin has to.
func (s *simplex) overloaded(i int32) bool {
	return (math.Abs(s.dual[i]) > (1+overload)*s.cost[i] || s.pin(i)) && s.basic(i)
}

// review notes a change of row i's dual.
func (s *simplex) review(i int32) {
	if p := &s.prices; s.overloaded(i) && !p.listed[i] {
		p.listed[i], p.overloaded = true, append(p.overloaded, i)
	}
}

// mostOverloaded returns the row to release, or −1 at the optimum.
func (s *simplex) mostOverloaded() int32 {
	p := &s.prices
	best, steepest := int32(-1), -1.0
	kept := p.overloaded[:0]
	for _, i := range p.overloaded {
		if p.listed[i] = s.overloaded(i); !p.listed[i] {
			continue
		}
		if kept = append(kept, i); !p.sketched {
			s.drawSketches()
		}
		excess := math.Abs(s.dual[i]) - s.cost[i]
		if slope := excess * excess / p.sketch[i].squaredLength(); slope > steepest || best < 0 {
			best, steepest = i, slope
		}
	}
	p.overloaded = kept
	return best
}

func (s *simplex) drawSketches() {
	p := &s.prices
	clear(p.sketch)
	direction := make([]float64, s.m)
	for k := range len(sketch{}) {
		for i := range direction {
			direction[i] = s.cost[i] * (s.random.Float64() - 0.5)
		}
		s.addColumnSums(direction, 1)
		s.edge.column = s.lu.express(s.edge.column, 0)
		for _, z := range s.edge.column {
			p.sketch[z.at][k] = z.value
		}
	}
	p.sketched = true
}

// exchange follows a pivot. The column expresses the entering row in the old
// basis, and has the value pivot at the leaving row.
func (p *pricing) exchange(leaving, entering int32, column []entry, pivot float64) {
	along := p.sketch[leaving]
	for k := range along {
		along[k] /= pivot
	}
	for _, z := range column {
		to := &p.sketch[z.at]
		for k := range to {
			to[k] -= z.value * along[k]
		}
	}
	p.sketch[entering] = along
}
