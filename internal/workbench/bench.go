// Package workbench serves a job to a browser on the same computer.
//
// It keeps every choice in a settings file, and does the work through package job,
// as the command would with that file. The window only shows what it is sent.
package workbench

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/netadjust/netadjust/network"
)

// A Bench is the job in the working directory.
type Bench struct {
	ctx     context.Context
	folder  folder
	version string // of the program

	mutex        sync.Mutex
	now          choices
	past, future []choices
	stamps       map[string]string // of the files, when the work began
	notice       notice
	dropped      map[string]string // the names that copies had when they were dropped, where they differ

	work     *work // under way, or nil
	outcome  *outcome
	revision int
	changed  chan struct{} // closed at the next revision
}

// A notice tells of something that the workbench did by itself.
type notice struct {
	Text  string
	Offer *network.Remedy // to have it another way
}

func (n *notice) add(format string, args ...any) {
	n.Text = strings.TrimSpace(n.Text + " " + fmt.Sprintf(format, args...))
}

// Open takes up the job as it was left, with some files added, and works on it
// until ctx ends.
func Open(ctx context.Context, files []string, version string) (*Bench, error) {
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(here)
	if err != nil {
		return nil, err
	}
	b := &Bench{ctx: ctx, folder: folder{root}, version: version, now: choices{task: adjusting}, outcome: &outcome{}, dropped: map[string]string{}, changed: make(chan struct{})}
	if _, err := root.Lstat(settingsName); !errors.Is(err, fs.ErrNotExist) {
		b.reload()
	}
	if err := b.begin(files); err != nil {
		return nil, errors.Join(err, root.Close())
	}
	go b.watch()
	return b, nil
}

var errKeeping = errors.New("the campaign is being saved; try again in a moment")

// keeping reports whether the campaign is being saved. It needs the mutex.
func (b *Bench) keeping() bool { return b.work != nil && b.work.edit != nil }

// choose saves new choices, and works by them.
func (b *Bench) choose(next func(choices) (choices, error)) error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.catchUp() { // so that an edit of a moment ago is not overwritten
		b.start(nil)
	}
	b.notice = notice{}
	c, err := next(b.now)
	if err != nil {
		return err
	}
	for _, file := range c.files() {
		if err := b.folder.holds(file); err != nil && !slices.Contains(b.now.files(), file) {
			return err
		}
	}
	before := b.now
	if err := b.adopt(c); err != nil {
		return err
	}
	b.past, b.future = append(b.past, before), nil
	return nil
}

// step undoes or redoes: it takes the last choices off one pile.
func (b *Bench) step(from, to *[]choices) error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.catchUp() {
		b.start(nil)
	}
	if len(*from) == 0 {
		return errors.New("there is no further change")
	}
	before, last := b.now, len(*from)-1
	b.notice = notice{}
	if err := b.adopt((*from)[last]); err != nil {
		return err
	}
	*from, *to = (*from)[:last], append(*to, before)
	return nil
}

func (b *Bench) adopt(c choices) error {
	if b.keeping() {
		return errKeeping
	}
	if b.folder.editedByHand() {
		name, err := b.folder.keepSettings("netadjust-by-hand.yaml")
		if err != nil {
			return err
		}
		b.notice.add("%s has been written anew. As you edited it, it is kept in %s.", settingsName, name)
	}
	if err := b.folder.save(c); err != nil {
		return err
	}
	b.now = c
	b.start(nil)
	return nil
}

// announce wakes the windows. Like adopt and start, it needs the mutex.
func (b *Bench) announce() {
	b.revision++
	close(b.changed)
	b.changed = make(chan struct{})
}

// watch does the work again whenever one of its files is saved.
func (b *Bench) watch() {
	defer b.folder.Close()
	for tick := time.Tick(500 * time.Millisecond); ; {
		select {
		case <-b.ctx.Done():
			return
		case <-tick:
			b.refresh()
		}
	}
}

func (b *Bench) refresh() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.catchUp() {
		b.start(nil)
	}
}

// catchUp reports whether any file has been saved since the work began, and takes
// in the settings if they were. It needs the mutex.
func (b *Bench) catchUp() bool {
	var saved, gone []string
	for file, stamp := range b.stamps {
		if now := b.folder.stamp(file); now == "" && stamp != "" {
			gone = append(gone, file)
		} else if now != stamp {
			saved = append(saved, file)
		}
	}
	if b.keeping() || saved == nil && gone == nil {
		return false
	}
	slices.Sort(saved)
	slices.Sort(gone)
	if b.notice = (notice{}); saved != nil {
		b.notice.add("%s changed, and is read again.", strings.Join(saved, ", "))
	}
	switch {
	case slices.Contains(gone, settingsName):
		if b.folder.save(b.now) == nil {
			b.notice.add("%s was gone, and has been written again.", settingsName)
		}
	case gone != nil:
		b.notice.add("%s is no longer in the job's folder. Put it back, or take it out of the job with its ✕.", strings.Join(gone, ", "))
	case b.now.values["layout"] != nil || slices.ContainsFunc(b.now.values["off"], func(name string) bool { return !strings.Contains(name, " ") }):
		b.notice.add("If rows were added or removed, check the choices that go by a row's number.")
	}
	if slices.Contains(saved, settingsName) {
		if before := b.now; b.reload() {
			b.past, b.future = append(b.past, before), nil
		}
	}
	return true
}

// reload takes the choices from their file, or else says why it cannot.
func (b *Bench) reload() bool {
	c, err := b.folder.load(settingsName)
	if err != nil {
		b.notice.Text = fmt.Sprintf("%v. Mend the file and save it. If you go on here instead, a copy of it is kept.", err)
		return false
	}
	b.now = c
	return true
}
