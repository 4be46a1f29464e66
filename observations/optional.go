package observations

// An Optional is a number that may not apply. Its zero value is absent.
type Optional struct {
	Value float64
	Valid bool
}

// Some returns an Optional that holds v.
func Some(v float64) Optional { return Optional{Value: v, Valid: true} }
