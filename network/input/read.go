// Package input reads survey files into a network.
package input

import (
	"context"
	"errors"

	"github.com/netadjust/netadjust/network"
)

// Read reads any mix of files into one network.
func Read(_ context.Context, _ []string, _ Options) (*network.Network, error) {
	return nil, errors.New("no reader is built yet")
}
