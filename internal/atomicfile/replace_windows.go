package atomicfile

import (
	"errors"
	"time"

	"golang.org/x/sys/windows"
)

func replace(from, to string, durable bool) error {
	source, err := windows.UTF16PtrFromString(from)
	if err != nil {
		return err
	}
	target, err := windows.UTF16PtrFromString(to)
	if err != nil {
		return err
	}
	flags := uint32(windows.MOVEFILE_REPLACE_EXISTING)
	if durable {
		flags |= windows.MOVEFILE_WRITE_THROUGH
	}
	// Virus scanners and indexers hold a new file for a moment.
	for wait := 10 * time.Millisecond; ; wait *= 2 {
		err = windows.MoveFileEx(source, target, flags)
		if !inUse(err) || wait > time.Second {
			return err
		}
		time.Sleep(wait)
	}
}

func inUse(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
}
