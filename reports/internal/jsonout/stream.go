package jsonout

import (
	"context"
	"io"
	"runtime"
)

// A stream is an encoder that passes its bytes on as it goes.
type stream struct {
	encoder
	ctx   context.Context
	w     io.Writer
	err   error
	spare []*encoder // of earlier lists
}

// document writes one top-level object.
func document(ctx context.Context, w io.Writer, members func(s *stream)) error {
	s := &stream{ctx: ctx, w: w}
	s.object("", func() { members(s) })
	s.write(append(s.b, '\n'))
	return s.err
}

func (s *stream) write(b []byte) {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err == nil {
		_, s.err = s.w.Write(b)
	}
}

// spill passes on the beginning of a very long row, unless it is encoded out of turn.
func (s *stream) spill(e *encoder) {
	if e == &s.encoder && len(s.b) > 1<<16 {
		s.write(s.b)
		s.b = s.b[:0]
	}
}

const chunkRows = 512

// rows writes a list of objects, one to a line.
func (s *stream) rows(key string, n int, members func(e *encoder, i int)) {
	s.newline()
	s.open(key, '[')
	if n <= chunkRows {
		s.chunk(0, n, members)
	} else {
		s.write(s.b)
		s.b = s.b[:0]
		s.inParallel(n, members)
	}
	s.close(']')
}

// someRows is rows for a list that is left out when empty.
func (s *stream) someRows(key string, n int, members func(e *encoder, i int)) {
	if n > 0 {
		s.rows(key, n, members)
	}
}

func (e *encoder) chunk(first, end int, members func(e *encoder, i int)) {
	e.more = first > 0
	for i := first; i < end; i++ {
		e.newline()
		e.open("", '{')
		members(e, i)
		e.close('}')
	}
}

// inParallel encodes a few chunks ahead of the one being written, each in a
// buffer that is then used again.
func (s *stream) inParallel(n int, members func(e *encoder, i int)) {
	var pending []chan *encoder
	next := 0
	start := func(e *encoder) {
		done, first := make(chan *encoder, 1), next
		pending, next = append(pending, done), next+chunkRows
		go func() {
			e.b = e.b[:0]
			e.chunk(first, min(first+chunkRows, n), members)
			done <- e
		}()
	}
	for next < n && len(pending) < 2*runtime.GOMAXPROCS(0) {
		if len(s.spare) == len(pending) {
			s.spare = append(s.spare, &encoder{b: make([]byte, 0, 400*chunkRows)})
		}
		start(s.spare[len(pending)])
	}
	for len(pending) > 0 {
		e := <-pending[0]
		pending = pending[1:]
		if s.write(e.b); s.err == nil && next < n {
			start(e)
		}
	}
}
