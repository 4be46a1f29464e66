package parallel

// Ranges calls do on disjoint ranges that cover [0, n), and waits for all. The
// ranges are the same for any number of processors.
func Ranges(n int, do func(lo, hi int)) {
	const size = 4096
	For(Workers(), (n+size-1)/size, func(_, task int) { do(task*size, min(n, (task+1)*size)) })
}
