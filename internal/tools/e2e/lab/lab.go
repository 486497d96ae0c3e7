// Package lab gives tests what they need from the machine: tools, and on Linux
// hosts of their own in network namespaces.
package lab

import (
	"os/exec"
	"testing"
)

// Need skips the test unless all the tools are installed.
func Need(t testing.TB, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("needs %s, which is not installed", tool)
		}
	}
}
