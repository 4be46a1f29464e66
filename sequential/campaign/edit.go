package campaign

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/netadjust/netadjust/internal/atomicfile"
)

// ErrBusy is wrapped by the error for a campaign that another writer holds.
var ErrBusy = errors.New("another program is changing the campaign")

// patience is how long a second writer waits for the first.
const patience = 20 * time.Second

// Edit loads the campaign at path, or starts an empty one, and saves it if
// change returns nil. No other writer gets in between. Whenever the program or
// the machine stops, the file is the old campaign or the new one, whole.
func Edit(ctx context.Context, path string, change func(*Campaign) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	unlock, err := lock(ctx, path)
	if err != nil {
		return err
	}
	defer unlock()
	c, err := Load(path)
	if errors.Is(err, fs.ErrNotExist) {
		c, err = &Campaign{}, nil
	}
	if err != nil {
		return err
	}
	if err := change(c); err != nil {
		return err
	}
	atomicfile.Sweep(path)
	draft, err := atomicfile.Write(path, true, c.encode)
	if err != nil {
		return err
	}
	return draft.Commit()
}

// lock takes the system's lock on a file beside the campaign, which is let go
// even when the process is killed.
func lock(ctx context.Context, path string) (unlock func(), err error) {
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for {
		l := flock.New(path+".lock", flock.SetPermissions(0o666))
		if _, err := l.TryLockContext(waiting, 20*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
			return nil, fmt.Errorf("%s: %w; try again when it has finished", path, ErrBusy)
		} else if err != nil {
			return nil, fmt.Errorf("cannot lock %s: %w", path, err)
		}
		// The writer before may have removed the lock file since we opened it.
		held, heldErr := l.Stat()
		named, namedErr := os.Stat(l.Path())
		if heldErr == nil && namedErr == nil && os.SameFile(held, named) {
			return func() { release(l) }, nil
		}
		_ = l.Unlock()
	}
}

// release removes the lock file while it is still held. Windows allows that only
// afterwards, and then only if no other writer has opened it.
func release(l *flock.Flock) {
	err := os.Remove(l.Path())
	_ = l.Unlock()
	if err != nil {
		_ = os.Remove(l.Path())
	}
}
