package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// A member is a file of an archive.
type member struct {
	name string
	mode fs.FileMode
	data []byte
}

// archive packs the program and its companions into a folder called name.
func (r release) archive(name, system, program string) error {
	sources := []string{program, "LICENSE", "README.md", "docs/report.schema.json", "docs/test.schema.json",
		stage + "/pcepdump.1", stage + "/pcepdump.bash", stage + "/_pcepdump", stage + "/pcepdump.fish"}
	if system == "linux" {
		sources = append(sources, "internal/tools/packaging/pcepdump.service")
	}
	var members []member
	for _, source := range sources {
		data, err := os.ReadFile(source)
		if err != nil {
			return err
		}
		members = append(members, member{name: name + "/" + path.Base(source), mode: 0o644, data: data})
	}
	members[0].mode = 0o755

	write, extension := r.writeTar, ".tar.gz"
	if system == "windows" {
		write, extension = r.writeZip, ".zip"
	}
	var packed bytes.Buffer
	if err := write(&packed, members); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(output, name+extension), packed.Bytes(), 0o644)
}

func (r release) writeTar(w io.Writer, members []member) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		if err := archive.WriteHeader(&tar.Header{Name: m.name, Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: r.time}); err != nil {
			return err
		}
		if _, err := archive.Write(m.data); err != nil {
			return err
		}
	}
	return cmp.Or(archive.Close(), compressed.Close())
}

func (r release) writeZip(w io.Writer, members []member) error {
	archive := zip.NewWriter(w)
	for _, m := range members {
		header := zip.FileHeader{Name: m.name, Method: zip.Deflate, Modified: r.time}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := file.Write(m.data); err != nil {
			return err
		}
	}
	return archive.Close()
}
