package simulate

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/netadjust/netadjust/observations"
)

// WriteCSV writes a grid's survey into a folder, as points.csv and
// observations.csv, and returns their paths.
func (s Survey) WriteCSV(folder string) (points, rows string, err error) {
	n := s.Network
	pointText, rowText := []byte("id,east,north,height,fixed\n"), []byte("type,from,to,value,sigma_mm,group\n")
	for _, p := range n.Points {
		pointText = fmt.Appendf(pointText, "%s,%.4f,%.4f,", p.ID, p.Coordinates[observations.East], p.Coordinates[observations.North])
		if p.Given.Has(observations.Height) {
			pointText = fmt.Appendf(pointText, "%.4f", p.Coordinates[observations.Height])
		}
		pointText = fmt.Appendf(pointText, ",%s\n", p.Fixed)
	}
	for _, o := range n.Observations {
		rowText = fmt.Appendf(rowText, "%s,%s,%s,%.5f,%.3f,%s\n", o.Type.Traits().Name, n.Points[o.From].ID, n.Points[o.To].ID, o.Value, 1000*o.Sigma, o.Group)
	}
	points, rows = filepath.Join(folder, "points.csv"), filepath.Join(folder, "observations.csv")
	return points, rows, errors.Join(os.WriteFile(points, pointText, 0o666), os.WriteFile(rows, rowText, 0o666))
}
