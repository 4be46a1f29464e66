package robust_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/robust"
)

func TestPsiIsTheDerivativeOfRho(t *testing.T) {
	for _, loss := range robust.Losses() {
		for _, c := range []float64{loss.Tuning, 0.7} {
			wantClose(t, loss.Name+" rho(0)", loss.Rho(0, c), 0, 0)
			// Summing small steps finds a jump in rho as well as a wrong slope.
			const step = 1e-3
			integral := 0.0
			for k := range 12000 {
				at := float64(k+1) * step
				integral += step * loss.Psi(at-step/2, c)
				if k%250 == 0 {
					wantClose(t, loss.Name+" rho", loss.Rho(-at, c), integral, 1e-5)
					wantClose(t, loss.Name+" psi(-t)", loss.Psi(-at, c), -loss.Psi(at, c), 0)
				}
			}
			if falls := loss.Psi(1e3, c) < 0.1; falls != loss.Redescends {
				t.Errorf("%s: Redescends = %v", loss.Name, loss.Redescends)
			}
		}
	}
}

func TestLossByName(t *testing.T) {
	if loss := lossNamed("Tukey"); loss.Tuning != 4.685 {
		t.Errorf("found %+v", loss)
	}
	if _, err := robust.LossByName("tuky"); !errors.Is(err, robust.ErrArgument) || !strings.Contains(err.Error(), "igg3") {
		t.Errorf("error = %v, want one that lists the losses", err)
	}
}
