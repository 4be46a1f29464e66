package main

import "github.com/spf13/pflag"

func addInputFlags(f *pflag.FlagSet) {
	f.Float64("sigma-km", 0, "for leveling rows with no sigma, `MM` per √km (default 1)")
	f.String("sigma-distance", "", "for distances with no sigma, a `SIGMA` such as 2mm+2ppm (the default)")
}
