package input_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/observations"
)

// A sketch is a simulated survey, whose first marks are control.
type sketch struct {
	*rand.Rand
	plane, rough bool // distances, and not leveling; the new points have approximations
	names        []string
	at           [][3]float64
	control      int
	lines        []sketchLine
}

type sketchLine struct {
	from, to      int
	value, length float64 // metres, and km
}

func round(value float64, places int) float64 {
	return math.Round(value*math.Pow10(places)) / math.Pow10(places)
}

func pick[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

func newSketch(seed uint64) *sketch {
	r := rand.New(rand.NewPCG(seed, 15))
	s := &sketch{Rand: r, plane: r.IntN(3) == 0, control: 1 + r.IntN(3), rough: r.IntN(4) == 0}
	if s.plane {
		s.control, s.rough = 2+r.IntN(2), r.IntN(4) > 0
	}
	marks, relief, noise := s.control+2+r.IntN(pick(r, 4, 12, 40)), pick(r, 1.0, 10, 80), pick(r, 0.001, 0.003, 0.01)
	style := pick(r, "%d", "%d", "P%d", "10%d", "点%d", "Rp%d")
	for i, number := range r.Perm(marks) {
		s.names = append(s.names, fmt.Sprintf(style, number+1))
		if i < s.control && seed%3 == 0 {
			s.names[i] = string(rune('A' + i))
		}
		s.at = append(s.at, [3]float64{round(5000+900*r.Float64(), 3), round(2000+900*r.Float64(), 3), round(120+relief*r.Float64(), 3)})
	}
	met, uphill := map[[2]int]bool{}, r.IntN(5) == 0
	measure := func(from, to int) {
		if from == to || met[[2]int{min(from, to), max(from, to)}] {
			return
		}
		met[[2]int{min(from, to), max(from, to)}] = true
		if uphill && s.at[from][2] > s.at[to][2] || !uphill && r.IntN(2) == 0 {
			from, to = to, from
		}
		a, b, length := s.at[from], s.at[to], round(0.3+3*r.Float64(), 1)
		value := b[2] - a[2] + noise*math.Sqrt(length)*r.NormFloat64()
		if s.plane {
			value = math.Hypot(b[0]-a[0], b[1]-a[1]) + noise*r.NormFloat64()
		}
		s.lines = append(s.lines, sketchLine{from, to, round(value, 3), length})
	}
	for i := 1; i < marks; i++ {
		if measure(r.IntN(i), i); s.plane {
			measure(i-1, i)
			measure(r.IntN(i), i)
		}
	}
	for range r.IntN(marks + 1) {
		measure(r.IntN(marks), r.IntN(marks))
	}
	if r.IntN(2) == 0 {
		r.Shuffle(len(s.lines), func(i, j int) { s.lines[i], s.lines[j] = s.lines[j], s.lines[i] })
	}
	return s
}

// A sketchColumn is the headers that a column may have, known and not, and its cells.
type sketchColumn struct {
	known, foreign string
	cell           func(row int) string
}

// write spells the survey as files in a random layout.
func (s *sketch) write() (files []string) {
	separator, headed := pick(s.Rand, " ", "  ", "\t", ",", ", ", ";"), s.IntN(4)
	comma, trimmed := !strings.Contains(separator, ",") && !s.plane && s.IntN(4) == 0, s.IntN(4) == 0
	number := func(value float64, places int) string {
		text := fmt.Sprintf("%.*f", places, value)
		if trimmed {
			text = fmt.Sprint(round(value, places))
		}
		if comma {
			return strings.Replace(text, ".", ",", 1)
		}
		return text
	}
	list := func(first, last int, columns []sketchColumn, mayKnow bool) string {
		var rows []string
		for row := first - min(1, headed/2); row < last; row++ {
			var cells []string
			for _, c := range columns {
				switch {
				case row >= first:
					cells = append(cells, c.cell(row))
				case headed == 3 && mayKnow && s.IntN(2) == 0:
					cells = append(cells, c.known)
				default:
					cells = append(cells, c.foreign)
				}
			}
			rows = append(rows, strings.Join(cells, separator)+"\n")
		}
		return strings.Join(rows, "")
	}
	points := func(first, last, places int) string {
		coordinate := func(axis int) func(int) string { return func(i int) string { return number(s.at[i][axis], places) } }
		columns := []sketchColumn{{"", "Reper", func(i int) string { return s.names[i] }}, {"", "Wysokość", coordinate(2)}}
		if s.plane {
			columns = []sketchColumn{columns[0], {"", "Sağa", coordinate(0)}, {"", "Yukarı", coordinate(1)}}
		}
		return list(first, last, columns, false)
	}
	lists := []string{points(0, s.control, 3)}
	if s.rough {
		lists = append(lists, points(s.control, len(s.names), s.IntN(2)))
	}
	cut := len(s.lines)
	if s.IntN(4) == 0 {
		cut /= 2
	}
	runs := []string{list(0, cut, s.lineColumns(number), true)}
	if cut < len(s.lines) {
		runs = append(runs, list(cut, len(s.lines), s.lineColumns(number), true))
	}
	if files = slices.Concat(lists, runs); s.IntN(4) == 0 {
		files = slices.Concat(runs, lists)
	}
	if s.IntN(2) == 0 {
		return files
	}
	counts := pick(s.Rand, "", "", "Sieć osnowy\n", fmt.Sprintf("%d%s%d\n", s.control, separator, len(s.lines)),
		fmt.Sprintf("%d%s%d%[2]s%[4]d\n", len(s.lines), separator, len(s.names), s.control))
	gap := pick(s.Rand, "\n", "Данные\n", "")
	if gap == "" && (len(files) > 2 || headed > 1) { // nothing could tell lists of one shape apart
		gap = "\n"
	}
	return []string{counts + strings.Join(files, gap)}
}

func (s *sketch) lineColumns(number func(float64, int) string) []sketchColumn {
	ends := []sketchColumn{
		{"from", "Od", func(i int) string { return s.names[s.lines[i].from] }},
		{"to", "Kuda", func(i int) string { return s.names[s.lines[i].to] }},
	}
	if joint := pick(s.Rand, "-", "_", "→"); s.IntN(8) == 0 {
		from, to := ends[0].cell, ends[1].cell
		ends = []sketchColumn{{"Line", "Ход", func(i int) string { return from(i) + joint + to(i) }}}
	}
	values := []sketchColumn{{"dh", "Превышение", func(i int) string { return number(s.lines[i].value, 3) }}}
	switch {
	case s.plane && s.IntN(2) == 0:
		values = append(values, sketchColumn{"sigma_mm", "Błąd", func(int) string { return "3" }})
		fallthrough
	case s.plane:
		values[0].known, values[0].foreign = "distance", "Kenar"
	case s.IntN(6) > 0:
		values = append(values, pick(s.Rand,
			sketchColumn{"length_km", "Jarak(km)", func(i int) string { return number(s.lines[i].length, 1) }},
			sketchColumn{"length_m", "Jarak(m)", func(i int) string { return number(1000*s.lines[i].length, 0) }}))
		if s.IntN(3) == 0 {
			slices.Reverse(values)
		}
	}
	columns := slices.Concat(ends, values)
	if s.IntN(4) == 0 {
		columns = slices.Insert(columns, 0, sketchColumn{"No", "Lp", func(i int) string { return fmt.Sprint(i + 1) }})
	}
	if s.IntN(8) == 0 {
		columns = append(columns, sketchColumn{"remark", "Uwagi", func(i int) string { return []string{"wind", "sun", "rain"}[i%3] }})
	}
	return columns
}

// differs says how a network is not the survey, or returns "".
func (s *sketch) differs(n *network.Network) string {
	if len(n.Observations) != len(s.lines) {
		return fmt.Sprintf("%d observations, not %d", len(n.Observations), len(s.lines))
	}
	kind, axes := "dh", observations.Vertical
	if s.plane {
		kind, axes = "distance", observations.Plane
	}
	for i, o := range n.Observations {
		l := s.lines[i]
		if o.Type.Traits().Name != kind || n.Points[o.From].ID != s.names[l.from] || n.Points[o.To].ID != s.names[l.to] ||
			math.Abs(o.Value-l.value) > 1e-9 || o.Length != 0 && math.Abs(o.Length-1000*l.length) > 1e-6 {
			return fmt.Sprintf("observation %d is %s", i+1, describeObservation(n, o))
		}
	}
	for _, p := range n.Points {
		i := slices.Index(s.names, p.ID)
		if i < 0 || i < s.control != (p.Fixed == axes) {
			return "a point is " + describePoint(p)
		}
		for axis := range observations.Height + 1 {
			if p.Fixed.Has(axis) && math.Abs(p.Coordinates[axis]-s.at[i][axis]) > 1e-9 {
				return "a point is " + describePoint(p)
			}
		}
	}
	return ""
}

var (
	surveys     = flag.Int("surveys", 500, "the number of surveys in random layouts")
	firstSurvey = flag.Uint64("first-survey", 0, "the seed of the first of them")
)

// A survey in any layout is read as it was written, or doubted, or refused. The
// settings that are offered to confirm a reading give the same, with no doubt.
func TestRandomLayoutsAreRightOrInDoubt(t *testing.T) {
	right, doubted, refused := 0, 0, 0
	seeds := []uint64{10378, 12555, 12740, 13704, 14249, 21773, 22701, 22703, 23656, 24431, 31167, 40968, 41815, 700173, 700838, 701965, 701498, 702973, 805100, 806480, 1011861, 2001997, 3011439, 4007134, 4009789} // rare, and easily misread
	if *firstSurvey > 0 {
		seeds = nil
	}
	for len(seeds) < *surveys {
		seeds = append(seeds, *firstSurvey+uint64(len(seeds)))
	}
	for _, seed := range seeds {
		s := newSketch(seed)
		files := s.write()
		n, err := input.ReadTexts(t.Context(), input.Options{}, files...)
		if err != nil {
			refused++
			continue
		}
		inDoubt := func(f network.Finding) bool {
			return f.Level == network.DoubtLevel && (f.Code == "layout" || f.Code == "skipped-rows")
		}
		if slices.ContainsFunc(n.Findings, inDoubt) {
			doubted++
		} else if right++; s.differs(n) != "" {
			t.Errorf("seed %d: %s, in\n%s\n%s", seed, s.differs(n), strings.Join(files, "----\n"), strings.Join(n.Warnings, "\n"))
		}
		confirming := input.Options{}
		for _, f := range n.Findings {
			if f.Code == "layout" {
				for _, setting := range f.Remedies[0].Settings {
					confirming.Layout = append(confirming.Layout, setting.Value)
				}
			}
		}
		again, err := input.ReadTexts(t.Context(), confirming, files...)
		if err != nil || describe(again) != describe(n) || slices.ContainsFunc(again.Findings, func(f network.Finding) bool { return f.Code == "layout" }) {
			t.Errorf("seed %d: %q does not confirm the reading: %v", seed, confirming.Layout, err)
		}
	}
	t.Logf("%d right, %d in doubt, %d refused", right, doubted, refused)
	if 100*right < 85*len(seeds) {
		t.Errorf("only %d of %d are read with no doubt", right, len(seeds))
	}
}
