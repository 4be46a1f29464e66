package plane

import (
	"context"
	"slices"

	"github.com/netadjust/netadjust/internal/numeric"
)

// A figure is some marks placed in one frame.
type figure struct {
	*net
	at       []complex128 // by mark; nowhere until it is placed
	order    []int        // the placed marks
	azimuths []ray        // those with both ends placed

	farWitnesses map[int][]ray // by set

	scaled bool // its unit is the metre, so lengths apply
	handed bool // it is no mirror image, so rays apply
	north  bool // its bearings are azimuths
	given  bool // its frame is that of the given coordinates

	admits  func(p int) bool // the marks that it may take in
	woken   queue            // marks whose fix may have changed
	waiting [unreachable]queue
	depth   []uint8 // by mark: steps from the nearest one that has been refined
	shaky   []bool  // by mark: too many of its readings are far off
	refined int     // order[:refined] has been
	deep    []int   // marks that wait for the next refinement

	scratch struct {
		loci       []locus
		curves     []curve
		candidates []candidate
		rays       []ray
		zeros      []complex128
		column     []int32 // by mark: 0, or 1 + its place in the window being refined
	}
}

// stride is how many steps a figure grows between refinements. Each step can
// multiply the errors of the one before.
const stride = 6

func newFigure(n *net, admits func(int) bool) *figure {
	size := len(n.marks)
	f := &figure{net: n, admits: admits, at: slices.Repeat([]complex128{nowhere}, size), depth: make([]uint8, size), shaky: make([]bool, size)}
	f.scratch.column, f.farWitnesses = make([]int32, size), map[int][]ray{}
	f.woken.holds = make([]bool, size)
	for g := range f.waiting {
		f.waiting[g].holds = make([]bool, size)
	}
	return f
}

func (f *figure) has(p int) bool { return !isNowhere(f.at[p]) }

// hint returns a mark's rough position in this frame, or nowhere.
func (f *figure) hint(p int) complex128 {
	if f.given && f.marks[p].Known == Rough {
		return f.marks[p].At
	}
	return nowhere
}

// held reports whether a mark is control in this frame.
func (f *figure) held(p int) bool { return f.given && f.marks[p].Known == Exact }

// hinges lists the placed marks next to some others.
func (f *figure) hinges(marks []int) []int {
	var hinges []int
	for _, p := range marks {
		for _, q := range f.neighbours.Of(p) {
			if f.has(q) {
				hinges = append(hinges, q)
			}
		}
	}
	slices.Sort(hinges)
	return slices.Compact(hinges)
}

// place adds a mark, and wakes those that it may help to fix. It refuses a
// position that has overflowed.
func (f *figure) place(p int, at complex128) {
	if !numeric.Finite(real(at) + imag(at)) {
		return
	}
	f.at[p], f.order, f.depth[p], f.shaky[p] = at, append(f.order, p), stride, false
	for _, q := range f.neighbours.Of(p) {
		if f.has(q) {
			f.depth[p] = min(f.depth[p], f.depth[q]+1)
		}
	}
	f.wakeAround(p)
	azimuths := len(f.azimuths)
	for _, r := range f.out.Of(p) {
		switch {
		case !f.has(r.to):
		case r.set == North:
			f.azimuths = append(f.azimuths, r)
		default:
			f.noteWitness(r)
		}
	}
	for _, r := range f.in.Of(p) {
		switch {
		case !f.has(r.from):
		case r.set == North:
			f.azimuths = append(f.azimuths, r)
		default:
			if f.noteWitness(r); len(f.witnesses(r.set)) <= 3 { // the set has gained or changed its orientation
				f.wakeAround(r.from)
			}
		}
	}
	if azimuths == 0 && len(f.azimuths) > 0 && !f.north {
		f.wakeAll()
	}
}

// plant places a mark that is as good as refined, so that growth may start
// afresh from it.
func (f *figure) plant(p int, at complex128) {
	f.place(p, at)
	f.depth[p] = 0
}

func (f *figure) wakeAround(p int) {
	for _, q := range f.neighbours.Of(p) {
		if !f.has(q) {
			f.woken.push(q)
		}
	}
}

func (f *figure) wakeAll() {
	for _, p := range f.order {
		f.wakeAround(p)
	}
}

// rewind takes back all but the first marks, and forgets what was waiting.
func (f *figure) rewind(count int) {
	for _, p := range f.order[count:] {
		f.at[p] = nowhere
	}
	f.order, f.refined, f.deep = f.order[:count], min(f.refined, count), nil
	for k := len(f.azimuths) - 1; k >= 0 && (!f.has(f.azimuths[k].from) || !f.has(f.azimuths[k].to)); k-- {
		f.azimuths = f.azimuths[:k]
	}
	f.woken.clear()
	for g := range f.waiting {
		f.waiting[g].clear()
	}
}

// grow places every mark that it can without guessing, the surest first.
func (f *figure) grow(ctx context.Context) error {
	for ctx.Err() == nil {
		switch {
		case f.woken.any():
			f.consider(f.woken.pop(), checked)
		case f.waiting[unchecked].any() && len(f.deep) == 0:
			f.consider(f.waiting[unchecked].pop(), unchecked)
		case f.waiting[twofold].any() && len(f.deep) == 0:
			f.consider(f.waiting[twofold].pop(), twofold)
		case len(f.deep) > 0 || f.refined < len(f.order) && (f.waiting[weak].any() || f.waiting[contested].any()):
			if err := f.refineFront(ctx); err != nil {
				return err
			}
		case f.waiting[weak].any():
			f.consider(f.waiting[weak].pop(), weak)
		default:
			return nil
		}
	}
	return ctx.Err()
}

// consider places p if its fix is as good as wanted, and otherwise lets it wait.
func (f *figure) consider(p int, wanted grade) {
	if f.has(p) || !f.admits(p) || !slices.ContainsFunc(f.neighbours.Of(p), f.has) {
		return
	}
	if !slices.ContainsFunc(f.neighbours.Of(p), func(q int) bool { return f.has(q) && f.depth[q] < stride }) {
		f.deep = append(f.deep, p)
		return
	}
	switch x := f.fix(p); {
	case x.grade == unreachable:
	case x.grade > wanted:
		f.waiting[x.grade].push(p)
	case x.grade == twofold:
		f.lookAhead(p)
	default:
		f.place(p, x.best.at)
	}
}

// A queue is first in, first out, and holds each mark once at most.
type queue struct {
	marks []int
	holds []bool
}

func (q *queue) any() bool { return len(q.marks) > 0 }

func (q *queue) push(p int) {
	if !q.holds[p] {
		q.marks, q.holds[p] = append(q.marks, p), true
	}
}

func (q *queue) pop() int {
	p := q.marks[0]
	q.marks, q.holds[p] = q.marks[1:], false
	return p
}

func (q *queue) clear() {
	for q.any() {
		q.pop()
	}
}
