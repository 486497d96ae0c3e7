//go:build !unix

package main

import "os"

// peakMiB returns 0: this system does not say.
func peakMiB(*os.ProcessState) float64 { return 0 }
