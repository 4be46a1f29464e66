package job

import (
	"github.com/spf13/pflag"
)

// OutputFlags name the outputs and the settings file.
func OutputFlags(f *pflag.FlagSet) {
	f.StringArrayP("output", "o", nil, "write a `FILE`, whose extension picks the format; repeatable")
	JSONFlag(f)
	f.String("config", "", "read settings from a YAML, TOML or JSON `FILE`")
}

// JSONFlag asks for JSON.
func JSONFlag(f *pflag.FlagSet) { f.Bool("json", false, "print JSON in place of the text report") }

// StrictFlag turns a failed test into an exit status.
func StrictFlag(f *pflag.FlagSet) { f.Bool("strict", false, "exit with status 3 if a test fails") }

// MethodFlag chooses the estimator.
func MethodFlag(f *pflag.FlagSet) {
	f.String("method", "ls", "`METHOD`: ls, l1, simplex, dikin, irls, huber, huber-path or tau")
}

// EstimatorFlags tune the estimator.
func EstimatorFlags(f *pflag.FlagSet) {
	f.Bool("reject", false, "find the blunders, set them aside and finish with least squares")
	f.String("loss", "l1", "for irls, the `LOSS`: l1, huber, hampel, tukey, andrews, cauchy, danish or igg3")
	f.String("influence", "huber", "for irls, the `TYPE`: huber, mallows or schweppe")
	f.String("scale", "fixed", "for irls and huber-path, the `SCALE`: fixed, mad or chi")
	f.String("tuning", "", "the tuning constant, in `SIGMAS` (for Huber 1.345)")
	f.String("lambda", "0", "for tau, the pull toward the given coordinates: a `NUMBER` in 1/m², or auto")
	f.Uint64("seed", 0, "for tau, a `NUMBER` that seeds the random starts")
	f.Bool("variance-factors", false, "estimate a variance factor for each group, and readjust")
	f.Int("max-iterations", 50, "the greatest `COUNT` of iterations")
	f.Bool("drop-unsolvable", false, "go on without the points that cannot be determined")
}

// ControlFlags change the control and the tests.
func ControlFlags(f *pflag.FlagSet) {
	f.StringArray("fix", nil, "hold the point `ID` at its given coordinates; repeatable")
	f.StringArray("release", nil, "adjust the control point `ID` as unknown; repeatable")
	f.StringArray("off", nil, "switch an observation off, by its `ROW`: a number as in the report, or a place such as runs.csv:7; repeatable")
	f.Bool("free", false, "release all control and adjust as a free network")
	f.StringSlice("accept", nil, "the `CODES` of doubts that you have checked; they become warnings")
	f.Float64("alpha", 0.001, "the `CHANCE` of a false alarm in each test of an observation")
	f.Float64("tolerance", 0, "limit leveling closures to `K` mm per √km, rather than by the sigmas")
	f.String("angular-tolerance", "", "limit a traverse's angular misclosure to an `ANGLE`, such as 10sec, times the root of its number of angles")
	f.String("linear-tolerance", "", "limit a traverse's linear misclosure to a `RATIO`, such as 1:10000")
}

// PrecisionFlags say how precision is given.
func PrecisionFlags(f *pflag.FlagSet) {
	f.Float64("power", 0.80, "the `CHANCE` of detecting the minimal detectable blunder")
	f.Float64("confidence", 0.95, "the `LEVEL` of the global test, ellipses and relative precision")
	f.String("variance", "aposteriori", "the `SCALING` of precision: aposteriori (by sigma0) or apriori (by your sigmas alone)")
	f.StringArray("pair", nil, "give the relative precision of the points `A,B` in place of all observed pairs; repeatable")
	f.String("relative-tolerance", "", "pass or fail relative precision against a `LIMIT` such as 20mm+50ppm, or alta")
	f.Bool("full", false, "list closures, pairs and every stage however large the network")
}

// TitleFlags ask for the report to sign, and head every report.
func TitleFlags(f *pflag.FlagSet) {
	f.String("report", "", "write the whole report, in pages and ready to sign, to a PDF `FILE`")
	f.String("paper", "", "the `SIZE` of paper: a4 or letter (default: letter for a job in feet)")
	f.String("client", "", "the client's `NAME`")
	f.String("project", "", "the `NAME` or number of the project")
	f.String("datum", "", "the `NAME` of the datum to state, as in \"NAD83(2011), heights NAVD88\"; it changes no number")
	f.String("title", "", "the `TEXT` that heads the report")
	f.String("surveyor", "", "the `NAME` of the surveyor who signs the report")
	f.String("date", "", "the `DATE` to show on the report")
}

// RunFlags choose the stages of a run.
func RunFlags(f *pflag.FlagSet) {
	f.Bool("sequential", false, "adjust in stages, one for each value of the group column")
	f.Int("stage", 0, "for a campaign, adjust it as it stood after stage `N`")
}

// MethodsFlag chooses the estimators to compare.
func MethodsFlag(f *pflag.FlagSet) {
	f.StringSlice("methods", []string{"simplex", "dikin", "irls", "huber", "ls"}, "the `METHODS` to compare, with commas between")
}

// StageFlags describe a new stage.
func StageFlags(f *pflag.FlagSet) {
	f.String("name", "", "the stage's `NAME` (default: its number)")
	f.Bool("dry-run", false, "report, but leave the campaign as it is")
}

// RepeatsFlag accepts repeated observations.
func RepeatsFlag(f *pflag.FlagSet) {
	f.Bool("allow-repeats", false, "accept observations that read exactly as earlier ones did")
}

func flagSet(groups ...func(*pflag.FlagSet)) *pflag.FlagSet {
	f := pflag.NewFlagSet("", pflag.ContinueOnError)
	for _, add := range groups {
		add(f)
	}
	return f
}
