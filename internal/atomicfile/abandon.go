package atomicfile

import (
	"os"
	"sync"
)

// A registry knows the drafts that exist, so that none outlives the program.
type registry struct {
	sync.Mutex
	files map[string]*os.File
}

var drafts = registry{files: map[string]*os.File{}}

func (r *registry) create(path string) (*os.File, error) {
	r.Lock()
	defer r.Unlock()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		r.files[path] = file
	}
	return file, err
}

func (r *registry) remove(path string) {
	r.Lock()
	defer r.Unlock()
	delete(r.files, path)
	_ = os.Remove(path)
}

// Abandon removes every draft, and calls exit before another can be begun.
func Abandon(exit func()) {
	drafts.Lock()
	defer drafts.Unlock()
	for path, file := range drafts.files {
		_ = file.Close() // Windows removes no open file
		_ = os.Remove(path)
	}
	exit()
}
