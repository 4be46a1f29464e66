package campaign

import (
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// These types are version 2 of the file, as docs/campaign-file.md describes it.
// They are apart from the network's own, so that those can change while stored
// campaigns keep their meaning.

type stageRecord struct {
	Name     string              `json:"name"`
	Method   string              `json:"method"`
	Settings map[string][]string `json:"settings,omitempty"`
	Inputs   []inputRecord       `json:"inputs,omitempty"`
	Findings []findingRecord     `json:"findings,omitempty"`
	Accepted []network.Code      `json:"accepted,omitempty"`
	Outcome  outcomeRecord       `json:"outcome"`

	Heading      headingRecord       `json:"heading,omitzero"`
	Frame        frameRecord         `json:"frame,omitzero"`
	LengthUnit   string              `json:"length_unit"`
	AngleUnit    string              `json:"angle_unit"`
	Off          []int               `json:"off,omitempty"`
	On           []int               `json:"on,omitempty"`
	Release      []string            `json:"release,omitempty"`
	Points       []pointRecord       `json:"points,omitempty"`
	Observations []observationRecord `json:"observations,omitempty"`
	Blocks       []blockRecord       `json:"blocks,omitempty"`
}

type inputRecord struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

type headingRecord struct {
	Title    string `json:"title,omitempty"`
	Client   string `json:"client,omitempty"`
	Project  string `json:"project,omitempty"`
	Surveyor string `json:"surveyor,omitempty"`
	Date     string `json:"date,omitempty"`
	Datum    string `json:"datum,omitempty"`
}

type frameRecord struct {
	Projection  string  `json:"projection,omitempty"`
	Geographic  bool    `json:"geographic,omitempty"`
	ScaleFactor float64 `json:"scale_factor,omitempty"`
	Curvature   bool    `json:"curvature,omitempty"`
	Refraction  float64 `json:"refraction,omitempty"`

	Grid       string       `json:"grid,omitempty"`
	Geoid      *geoidRecord `json:"geoid,omitempty"`
	GeoidPlane bool         `json:"geoid_plane,omitempty"`
}

type sourceRecord struct {
	File  string `json:"file,omitempty"`
	Sheet string `json:"sheet,omitempty"`
	Row   int    `json:"row,omitempty"`
}

type pointRecord struct {
	ID          string     `json:"id"`
	Coordinates [3]float64 `json:"coordinates,omitzero"`
	Given       string     `json:"given,omitempty"`
	Fixed       string     `json:"fixed,omitempty"`
	Datum       string     `json:"datum,omitempty"`
	Sigma       [3]float64 `json:"sigma,omitzero"`
	sourceRecord
	earthRecord
	Description string `json:"description,omitempty"`
}

type observationRecord struct {
	Type             string  `json:"type"`
	From             string  `json:"from"`
	To               string  `json:"to,omitempty"`
	Back             string  `json:"back,omitempty"`
	Value            float64 `json:"value"`
	Sigma            float64 `json:"sigma"`
	Set              int     `json:"set,omitempty"`
	InstrumentHeight float64 `json:"instrument_height,omitempty"`
	TargetHeight     float64 `json:"target_height,omitempty"`
	Length           float64 `json:"length,omitempty"`
	Setups           int     `json:"setups,omitempty"`
	Group            string  `json:"group,omitempty"`
	SigmaAssumed     bool    `json:"sigma_assumed,omitempty"`
	Unused           bool    `json:"unused,omitempty"`
	Held             bool    `json:"held,omitempty"`
	sourceRecord
}

type blockRecord struct {
	Observations []int     `json:"observations"`
	Covariance   []float64 `json:"covariance"`
}

func newStageRecord(n *network.Network) stageRecord {
	r := stageRecord{
		Findings: newFindingRecords(n.AllFindings()), Frame: newFrameRecord(n), Heading: headingRecord(n.Heading),
		LengthUnit: n.Units.Length.String(), AngleUnit: n.Units.Angle.String(),
	}
	for _, input := range n.Inputs {
		r.Inputs = append(r.Inputs, inputRecord(input))
	}
	for _, p := range n.Points {
		r.Points = append(r.Points, pointRecord{
			p.ID, p.Coordinates, p.Given.String(), p.Fixed.String(), p.Datum.String(), p.Sigma, sourceRecord(p.Source), newEarthRecord(&p), p.Description,
		})
	}
	for _, o := range n.Observations {
		var ids [3]string
		marks, count := o.Marks()
		for k, p := range marks[:count] {
			ids[k] = n.Points[p].ID
		}
		r.Observations = append(r.Observations, observationRecord{
			o.Type.Traits().Name, ids[0], ids[1], ids[2], o.Value, o.Sigma, o.Set, o.InstrumentHeight, o.TargetHeight,
			o.Length, o.Setups, o.Group, o.SigmaAssumed, o.Unused, o.Held, sourceRecord(o.Source),
		})
	}
	for _, b := range n.Blocks {
		r.Blocks = append(r.Blocks, blockRecord(b))
	}
	return r
}

func (r *pointRecord) point() network.Point {
	axes := func(text string) observations.Axes { return spelled(text, observations.Space) }
	return r.restore(network.Point{
		ID: r.ID, Coordinates: r.Coordinates, Given: axes(r.Given), Fixed: axes(r.Fixed), Datum: axes(r.Datum),
		Sigma: r.Sigma, Source: network.Source(r.sourceRecord), Description: r.Description,
	})
}

// spelled returns the value up to last whose String is text, or else zero.
func spelled[T interface {
	~uint8
	String() string
}](text string, last T) T {
	for value := range last + 1 {
		if value.String() == text {
			return value
		}
	}
	return 0
}
