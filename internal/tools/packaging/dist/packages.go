package main

import (
	"cmp"
	"crypto/md5"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Neither package has install scripts, so nothing is enabled or started.
const (
	maintainer  = "The pcepdump authors"
	description = `PCEP analyzer and compliance checker
Reads a capture or a live interface, dissects the Path Computation Element
Protocol, tracks sessions and LSPs, and says which side broke which rule.`
)

// deb has dpkg-deb build the Debian package.
func (r release) deb(arch string, files []file) error {
	const root = stage + "/deb"
	// A tilde sorts 1.2.0-rc1 before 1.2.0.
	version := strings.Replace(r.version, "-", "~", 1)
	var members []file
	var sums []byte
	var size int
	for _, f := range files {
		if f.deb != "" {
			members, size = append(members, f), size+len(f.data)
			sums = fmt.Appendf(sums, "%x  %s\n", md5.Sum(f.data), f.deb[1:])
		}
	}
	control := fmt.Appendf(nil, `Package: pcepdump
Version: %s
Section: net
Priority: optional
Architecture: %s
Maintainer: %s
Installed-Size: %d
Description: %s
`, version, arch, maintainer, size/1024, strings.ReplaceAll(description, "\n", "\n "))
	members = append(members, file{deb: "/DEBIAN/control", mode: 0o644, data: control}, file{deb: "/DEBIAN/md5sums", mode: 0o644, data: sums})

	if err := os.RemoveAll(root); err != nil {
		return err
	}
	for _, f := range members {
		if err := f.writeUnder(root); err != nil {
			return err
		}
	}
	return command(r.environment(), "dpkg-deb", "--root-owner-group", "-Zgzip", "--build", root, output)
}

// writeUnder sets the modes of the file and its folders, whatever the umask.
func (f file) writeUnder(root string) error {
	name := filepath.Join(root, f.deb)
	err := cmp.Or(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, f.data, f.mode), os.Chmod(name, f.mode))
	for err == nil && name != filepath.Clean(root) {
		name = filepath.Dir(name)
		err = os.Chmod(name, 0o755)
	}
	return err
}

// nfpmConfig is nfpm's YAML, of which JSON is a subset.
type nfpmConfig struct {
	Name        string `json:"name"`
	Version     string `json:"version"`
	Arch        string `json:"arch"`
	Maintainer  string `json:"maintainer"`
	License     string `json:"license"`
	Description string `json:"description"`
	RPM         struct {
		BuildHost string `json:"buildhost"`
	} `json:"rpm"`
	Contents []nfpmContent `json:"contents"`
}

type nfpmContent struct {
	Source string `json:"src"`
	Place  string `json:"dst"`
	Type   string `json:"type,omitempty"`
	Info   struct {
		Mode fs.FileMode `json:"mode"`
	} `json:"file_info"`
}

// rpm has nfpm build the RPM package.
func (r release) rpm(arch string, files []file) error {
	config := nfpmConfig{Name: "pcepdump", Version: r.version, Arch: arch, Maintainer: maintainer, License: "MIT", Description: description}
	config.RPM.BuildHost = "localhost"
	for _, f := range files {
		c := nfpmContent{Source: f.source, Place: f.rpm}
		c.Info.Mode = f.mode
		if f.source == "LICENSE" {
			c.Type = "license"
		}
		if f.rpm != "" {
			config.Contents = append(config.Contents, c)
		}
	}
	const name = stage + "/nfpm.json"
	text, err := json.Marshal(config)
	if err := cmp.Or(err, os.WriteFile(name, text, 0o644)); err != nil {
		return err
	}
	return command(r.environment(), slices.Concat(r.nfpm, []string{"package", "-f", name, "-p", "rpm", "-t", output})...)
}

func (r release) environment() []string {
	return []string{fmt.Sprint("SOURCE_DATE_EPOCH=", r.time.Unix())}
}
