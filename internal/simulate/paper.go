package simulate

import (
	"strconv"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// The two networks here were simulated by Khodabandeh and Amiri-Simkooei (2011),
// "Recursive algorithm for L1 norm estimation in linear models", Journal of
// Surveying Engineering 137(1). The READMEs under examples/ say what we corrected.

type printedRow struct {
	from, to int
	value    float64
}

func printed(kind observations.Type, count int, rows []printedRow) *network.Network {
	n := &network.Network{}
	for p := range count {
		n.Points = append(n.Points, network.Point{ID: "P" + strconv.Itoa(p+1)})
	}
	for _, row := range rows {
		n.Observations = append(n.Observations, network.Observation{Type: kind, From: row.from - 1, To: row.to - 1, Value: row.value, Sigma: 0.01})
	}
	return n
}

// PaperLeveling returns the paper's Table 1. Observation 2 has a blunder of 70 mm.
func PaperLeveling() *network.Network {
	n := printed(observations.HeightDifference{}, 5, []printedRow{
		{1, 2, 1.9888}, {2, 3, 1.5062}, {3, 4, 1.5827}, {4, 5, -5.8090}, {5, 1, 0.8014}, {1, 3, 3.4286}, {2, 5, -2.7815}, {2, 4, 2.9997},
	})
	n.Points[0].Coordinates[observations.Height], n.Points[0].Given, n.Points[0].Fixed = 100, observations.Vertical, observations.Vertical
	return n
}

// PaperTrilateration returns the paper's Table 2, with its three steps as groups.
// Observations 1 and 19 have blunders of 100 and 60 mm.
func PaperTrilateration() *network.Network {
	n := printed(observations.Distance{}, 7, []printedRow{
		{1, 3, 203.237}, {1, 4, 120.083}, {1, 5, 274.915}, {1, 6, 229.005}, {1, 7, 129.153},
		{2, 3, 147.634}, {2, 4, 244.333}, {2, 5, 95.359}, {2, 6, 240.578}, {2, 7, 283.081},
		{3, 4, 108.314}, {3, 5, 193.800}, {3, 6, 273.941}, {3, 7, 252.880}, {4, 5, 260.669},
		{4, 6, 283.370}, {4, 7, 218.337}, {5, 6, 152.313}, {5, 7, 219.884}, {6, 7, 113.619},
	})
	for p, at := range []observations.Vector{{1000, 1000}, {1299.216, 1000}, {1182, 1090}, {1074, 1095}, {1261, 913}, {1141, 819}, {1044, 878}} {
		n.Points[p].Coordinates, n.Points[p].Given = at, observations.Plane
	}
	n.Points[0].Fixed, n.Points[1].Fixed = observations.Plane, observations.Plane
	for i, step := range "11111111111111122333" {
		n.Observations[i].Group = string(step)
	}
	return n
}
