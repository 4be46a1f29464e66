// Package adjustment adjusts a survey network, tests it and finds its blunders.
package adjustment
