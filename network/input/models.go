package input

import (
	"fmt"
	"strings"

	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/observations"
)

// models returns the sigma models of the settings file, then those of the flags.
func (c *checker) models(o *Options) (models []draft.Model) {
	for i, given := range o.SigmaModels {
		models = append(models, c.model(fmt.Sprintf("sigma model %d", i+1), given))
	}
	if o.SigmaKm != 0 || o.SigmaSetup != 0 {
		m := draft.Model{Families: draft.Leveling}
		m.PerRootKm, m.PerRootSetup = c.millimetres("sigma-km", o.SigmaKm), c.millimetres("sigma-setup", o.SigmaSetup)
		if o.SigmaKm != 0 {
			m.Name = fmt.Sprintf("sigma-km %g ", o.SigmaKm)
		}
		if o.SigmaSetup != 0 {
			m.Name += fmt.Sprintf("sigma-setup %g", o.SigmaSetup)
		}
		m.Name = "the setting " + strings.TrimSpace(m.Name)
		models = append(models, m)
	}
	for _, flag := range []struct {
		name, text string
		family     draft.Family
	}{{"sigma-distance", o.SigmaDistance, draft.Distances}, {"sigma-angle", o.SigmaAngle, draft.Angles}, {"sigma-vector", o.SigmaVector, draft.Vectors}} {
		if flag.text != "" {
			m := draft.Model{Name: "the setting " + flag.name + " " + flag.text, Families: flag.family}
			c.constant(flag.name, flag.text, &m)
			models = append(models, m)
		}
	}
	return models
}

func (c *checker) model(name string, given SigmaModel) draft.Model {
	m := draft.Model{Name: name, Group: given.Group, Families: draft.Leveling | draft.Distances | draft.Angles | draft.Vectors}
	if given.Group != "" {
		m.Name += " (group " + given.Group + ")"
	}
	if given.Type != "" {
		var ok bool
		if m.Type, ok = observations.ByName(strings.ToLower(given.Type)); !ok {
			c.failf(name, "%q is not a type of observation, such as dh, distance or direction", given.Type)
			return m
		}
		m.Families = draft.FamilyOf(m.Type)
	}
	m.PerRootKm, m.PerRootSetup = c.millimetres(name, given.RootKm), c.millimetres(name, given.Setup)
	m.Centring = c.millimetres(name, given.Centring)
	switch {
	case given.RootKm != 0 || given.Setup != 0:
		m.Families &= draft.Leveling
	case given.Km != 0:
		m.Families &^= draft.Angles
	case given.Sigma == "":
		c.failf(name, "it needs one of sigma, km, root-km and setup")
	}
	if m.Families == 0 {
		c.failf(name, "its terms do not suit the type %s", given.Type)
	} else if given.Sigma != "" {
		c.constant(name, given.Sigma, &m)
	}
	m.PPM += c.millimetres(name, given.Km) * 1e3
	return m
}

// constant reads "2mm+2ppm" or "3sec", and narrows the model to what that suits.
func (c *checker) constant(option, text string, m *draft.Model) {
	angle, err := observations.ParseSmallAngle(text)
	if m.Families == draft.Angles || err == nil && m.Families&draft.Angles != 0 {
		m.Constant, m.Families = angle, draft.Angles
	} else {
		m.Families &^= draft.Angles
		m.Constant, m.PPM, err = observations.ParsePPM(text)
	}
	if err != nil {
		c.failf(option, "%v", err)
	} else if m.Constant == 0 && m.PPM == 0 {
		c.failf(option, "a sigma must be above zero")
	}
}

// millimetres checks a term of a model, and returns it in metres.
func (c *checker) millimetres(option string, value float64) float64 {
	if sound := value >= 0 && value < 1e6; !sound {
		c.failf(option, "%g is not a sigma in mm", value)
	}
	return value / 1e3
}
