package report

import (
	"fmt"
	"io/fs"
	"os"
	"syscall"
	"testing"

	"github.com/pcepdump/pcepdump/internal/gate"
)

func TestLinksAndPermissionsStay(t *testing.T) {
	r := check(t, gate.Policy{}, demo())
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("links", 0o755))
	must(t, os.Symlink("../report", "links/latest"))
	must(t, WriteFile("links/latest", JSON, r)) // The link leads nowhere yet.
	must(t, os.Chmod("report", 0o660))
	must(t, WriteFile("links/latest", Text, r))

	link, _ := os.Lstat("links/latest")
	file, _ := os.Stat("report")
	if link.Mode().Type() != fs.ModeSymlink || file.Mode() != 0o660 || readFile(t, "report") != render(t, Text, r) {
		t.Errorf("the link is %v and the file %v", link.Mode(), file.Mode())
	}
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	r := check(t, gate.Policy{}, demo())
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600))
	must(t, CheckPath("pipe")) // It must not wait for a reader.
	written := make(chan error)
	go func() { written <- WriteFile("pipe", Text, r) }()
	if readFile(t, "pipe") != render(t, Text, r) {
		t.Error("the pipe gave something else")
	}
	must(t, <-written)
}

func TestRedirectedOutputIsNotReplaced(t *testing.T) {
	r := check(t, gate.Policy{}, demo())
	t.Chdir(t.TempDir())
	log, err := os.Create("log")
	must(t, err)
	defer log.Close()

	descriptor, stdout := fmt.Sprint("/dev/fd/", log.Fd()), os.Stdout
	os.Stdout = log
	err = firstError(WriteFile("-", Text, r), WriteFile(descriptor, Markdown, r))
	os.Stdout = stdout
	must(t, firstError(err, WriteFile(descriptor, JUnit, r)))
	if readFile(t, "log") != render(t, Text, r)+render(t, Markdown, r)+render(t, JUnit, r) {
		t.Error("the reports do not follow each other in the log")
	}
}
