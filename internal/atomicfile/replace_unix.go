//go:build !windows

package atomicfile

import (
	"os"
	"path/filepath"
)

func replace(from, to string, durable bool) error {
	if err := os.Rename(from, to); err != nil || !durable {
		return err
	}
	// The new name is itself data of the folder. Not every file system can sync
	// one, and the file is in place either way.
	if folder, err := os.Open(filepath.Dir(to)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return nil
}

func inUse(error) bool { return false }
