package job

import "github.com/spf13/pflag"

// InputFlags adds a flag for each plain field of input.Options.
func InputFlags(f *pflag.FlagSet) {
	f.Float64("sigma-km", 0, "for leveling rows with no sigma, `MM` per √km (default 1)")
	f.Float64("sigma-setup", 0, "for leveling rows with no sigma, `MM` per √setup (default 0.3, for runs with no length)")
	f.String("sigma-distance", "", "for distances with no sigma, a `SIGMA` such as 2mm+2ppm (the default)")
	f.String("sigma-angle", "", "for angles with no sigma, a `SIGMA` such as 3sec (the default), 1mgon or 10cc")
	f.String("sigma-vector", "", "for vectors with no sigma, a `SIGMA` such as 10mm+1ppm (the default)")
	f.Float64("sigma-centring", 0, "add a centring error of `MM` at each end to the sigmas of distances, angles and vectors that have none")

	f.String("units", "", "the `UNIT` of lengths whose header names none: m (the default), ft or usft")
	f.String("sigma-units", "", "the `UNIT` of sigmas whose header names none: mm, cm, m or ft (default: judged by their size)")
	f.String("angle-units", "", "the `UNIT` of angles that show none: deg, gon, rad, or dms for DDD.MMSS")
	f.String("axes", "", "the `DIRECTIONS` of the columns x and y: en (the default), ne, sw and so on")
	f.String("decimal", "", "the decimal `MARK`, point or comma, where a number such as 1,234 leaves it open")
	f.String("encoding", "", "the `CODE-PAGE` of text that is not Unicode, such as windows-1250 or gbk")
	f.StringArray("column", nil, "read a column under another header, as in `Class=fixed`, or with Class=- not at all; repeatable")
	f.StringArray("layout", nil, "read some rows of a file by these headers, given as `FILE:ROWS=HEADERS`, as in net.txt:4-9=from,to,dh; repeatable")
	f.StringSlice("columns", nil, "the `HEADERS` for tables that have none, as in from,to,dh,length_km")

	f.String("crs", "", "reduce to the `GRID`, such as EPSG:25832, UTM32N or \"+proj=tmerc +lon_0=9\"")
	f.Float64("scale-factor", 0, "reduce distances by a combined `FACTOR`, grid per ground")
	f.String("coordinates", "", "the `KIND` of coordinates that could be either: plane or lonlat")
	f.String("curvature", "", "a `SWITCH`, on or off: correct zenith angles for curvature and refraction (default on; off for GNU Gama's files)")
	f.String("refraction", "", "the `COEFFICIENT` of refraction (default 0.13)")

	f.String("north", "", "the `NORTH` of azimuths whose header does not say: grid or true (the default)")
	f.String("vectors", "", "the `FRAME` of dx, dy and dz, where the data do not settle it: ecef or grid")
	f.String("geoid", "", "the geoid: a GTX or GeoTIFF `FILE`, or plane to estimate a tilted plane from the survey")
	f.StringArray("station", nil, "the `STATION`, for an instrument's file that does not name it: S1, S1@1.552 with its height, or FILE:LINE=S2; repeatable")
	f.StringSlice("alias", nil, "read a name as another, as in `1093=104` for a closing point; repeatable")
	f.StringArray("correct", nil, "read a name or a value in one row as another, given as `ROW:OLD=NEW`, as in runs.csv:7:P21=P12; repeatable")
	f.StringArray("starnet", nil, "an `OPTION` that STAR*NET's data files begin with, such as \".ORDER EN\"; repeatable")

	f.StringSlice("benchmarks", nil, "`NAMES` in level files that are the same mark wherever they appear; * and ? are wildcards")
	f.StringSlice("turning-points", nil, "`NAMES` in level files that are only turning points; * and ? are wildcards")
}
