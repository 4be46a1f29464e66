package campaign

import (
	"bytes"
	"encoding/base64"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
)

// A snapshot is how one stage came out under one set of options. It only saves
// work: one that is missing, or cannot be read, is computed again from the data.
type snapshot struct {
	snapshotHead
	line []byte // as the file has it
}

type snapshotHead struct {
	Stage   int    `json:"snapshot"`
	MadeBy  int    `json:"made_by"` // the stage whose adding made it, and whose undoing removes it
	Rows    int    `json:"rows"`    // the observations known at Stage
	Options string `json:"options"` // see optionsKey
}

// The head is followed by two long strings. Each is found by its name, which is
// many times quicker than decoding the line as JSON.
const (
	snapshotStart = `{"snapshot":`
	handoverField = `,"handover":"`
	detailField   = `,"detail":"`
)

// reckoning is raised whenever a release would compute other figures from the
// same data and options, so that it does not compare its own with stored ones.
const reckoning = 2

// optionsKey identifies the options that bear on a snapshot.
func optionsKey(o adjustment.Options) string {
	o.Progress, o.Predict, o.Pairs, o.Accept, o.Full, o.DropUnsolvable = nil, nil, nil, nil, false, true
	o.ClosureTolerance, o.RelativeTolerance, o.Variance, o.Power = 0, adjustment.Tolerance{}, "", 0
	return checksum(fmt.Appendf(nil, "%d %v", reckoning, o))[:16]
}

// newSnapshot keeps what a stage left, and its description unless that is nil.
func newSnapshot(head snapshotHead, handover *adjustment.Handover, detail *adjustment.Stage) (snapshot, error) {
	line, err := json.Marshal(head)
	if err != nil {
		return snapshot{}, err
	}
	line, err = appendPacked(line[:len(line)-1], handoverField, handover)
	if err == nil && detail != nil {
		line, err = appendPacked(line, detailField, detail)
	}
	return snapshot{head, append(line, "}\n"...)}, err
}

func appendPacked[T adjustment.Handover | adjustment.Stage](line []byte, field string, value *T) ([]byte, error) {
	var packed bytes.Buffer
	err := gob.NewEncoder(&packed).Encode(value)
	line = slices.Grow(line, len(field)+base64.StdEncoding.EncodedLen(packed.Len())+len("\"}\n"))
	return append(base64.StdEncoding.AppendEncode(append(line, field...), packed.Bytes()), '"'), err
}

// unpack returns one of a line's long strings, or nil.
func unpack[T adjustment.Handover | adjustment.Stage](line []byte, field string) *T {
	_, text, _ := bytes.Cut(line, []byte(field))
	text, _, _ = bytes.Cut(text, []byte(`"`))
	packed, err := base64.StdEncoding.AppendDecode(nil, text)
	value := new(T)
	if err != nil || gob.NewDecoder(bytes.NewBuffer(packed)).Decode(value) != nil {
		return nil
	}
	return value
}

func decodeSnapshot(line []byte) (s snapshot, ok bool) {
	head, _, _ := bytes.Cut(line, []byte(handoverField))
	s.line = line
	return s, json.Unmarshal(append(slices.Clip(head), '}'), &s.snapshotHead) == nil
}

// snapshots are in the order in which they were made.
type snapshots []snapshot

func (all snapshots) line(stage int, key string) []byte {
	for _, s := range slices.Backward(all) {
		if s.Stage == stage && s.Options == key {
			return s.line
		}
	}
	return nil
}

func (all snapshots) hasDetail(stage int, key string) bool {
	return bytes.Contains(all.line(stage, key), []byte(detailField))
}

// handover returns what a stage of so many points and observations left, or nil.
func (all snapshots) handover(stage int, key string, points, rows int) *adjustment.Handover {
	h := unpack[adjustment.Handover](all.line(stage, key), handoverField)
	if h == nil || len(h.Points) != points || len(h.Statuses) != rows || h.Defect != 0 && len(h.Datum) != points {
		return nil
	}
	return h
}

// detail returns the description of a stage, if it names no more than so many
// points and observations, or else nil.
func (all snapshots) detail(stage int, key string, points, rows int) *adjustment.Stage {
	s := unpack[adjustment.Stage](all.line(stage, key), detailField)
	if s == nil || len(s.Statuses) > rows || len(s.Residuals) != len(s.Statuses) ||
		outside(s.NewPoints, points) || outside(s.Waiting, points) || outside(s.NewSuspects, rows) || outside(s.Excused, rows) ||
		slices.ContainsFunc(s.Shifts, func(shift adjustment.Shift) bool { return shift.Point < 0 || shift.Point >= points }) {
		return nil
	}
	if s.Statuses == nil { // the stage has no observations yet, which is not the same as no detail
		s.Statuses, s.Residuals = []adjustment.Status{}, []adjustment.Optional{}
	}
	return s
}

func outside(indexes []int, count int) bool {
	return slices.ContainsFunc(indexes, func(i int) bool { return i < 0 || i >= count })
}

// recent drops the old ones. It keeps those that a report shows in detail, and
// always two, so that a stage can be undone and added again.
func (all snapshots) recent() snapshots {
	first := len(all) - 1
	for rows := 0; first > 0; first-- {
		if rows += all[first-1].Rows; rows > recentRows && first < len(all)-1 {
			break
		}
	}
	return all[max(first, 0):]
}
