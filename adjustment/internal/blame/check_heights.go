package blame

import (
	"github.com/netadjust/netadjust/network"
)

// heightlessLines says what height stood in for one that a reduction needed.
func heightlessLines(c *Case) (found network.Findings) {
	if grid := c.Assessed.Grid; grid != nil && grid.Heightless > 0 {
		found.Warnf("height-assumed", "an end has no height in %d of the distances, and for the reduction to the grid is taken to lie %.0f m above the ellipsoid; "+
			"each 6.4 m of error in that height changes the scale by 1 ppm", grid.Heightless, grid.MeanHeight)
	}
	return found
}
