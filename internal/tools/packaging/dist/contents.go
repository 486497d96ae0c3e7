package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// A content is one kind of file in a release. A place that ends in a slash is a folder.
type content struct {
	pattern  string
	deb, rpm string // its place in each package, if it has one
}

const unit = "internal/tools/packaging/pcepdump.service"

// companions are all that a release holds besides the program.
var companions = []content{
	{"README.md", "", ""},
	{"LICENSE", "/usr/share/doc/pcepdump/copyright", "/usr/share/licenses/pcepdump/"},
	{"docs/*.schema.json", "/usr/share/pcepdump/", "/usr/share/pcepdump/"},
	{stage + "/*.1", "/usr/share/man/man1/", "/usr/share/man/man1/"},
	{stage + "/pcepdump.bash", "/usr/share/bash-completion/completions/pcepdump", "/usr/share/bash-completion/completions/pcepdump"},
	{stage + "/_pcepdump", "/usr/share/zsh/vendor-completions/", "/usr/share/zsh/site-functions/"},
	{stage + "/pcepdump.fish", "/usr/share/fish/vendor_completions.d/", "/usr/share/fish/vendor_completions.d/"},
	{unit, "/usr/lib/systemd/system/", "/usr/lib/systemd/system/"},
}

// A file is a member of the archive and the packages for one system.
type file struct {
	source   string
	deb, rpm string
	mode     fs.FileMode
	data     []byte
}

func gather(system, program string) ([]file, error) {
	var files []file
	for _, c := range append([]content{{program, "/usr/bin/", "/usr/bin/"}}, companions...) {
		if c.pattern == unit && system != "linux" {
			continue
		}
		sources, _ := filepath.Glob(c.pattern) // fails only for a bad pattern, which matches nothing
		if len(sources) == 0 {
			return nil, fmt.Errorf("no file matches %s; run `make dist` at the root of the repository", c.pattern)
		}
		for _, source := range sources {
			data, err := os.ReadFile(source)
			if err != nil {
				return nil, err
			}
			files = append(files, file{source, place(c.deb, source), place(c.rpm, source), 0o644, data})
		}
	}
	files[0].mode = 0o755
	return files, nil
}

func place(where, source string) string {
	if folder, name := path.Split(where); folder != "" && name == "" {
		return folder + filepath.Base(source)
	}
	return where
}
