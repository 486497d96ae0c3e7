package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
)

// archive packs the files into a folder called name.
func (r release) archive(name, system string, files []file) error {
	write, extension := r.writeTar, ".tar.gz"
	if system == "windows" {
		write, extension = r.writeZip, ".zip"
	}
	var packed bytes.Buffer
	if err := write(&packed, name, files); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(output, name+extension), packed.Bytes(), 0o644)
}

func (r release) writeTar(w io.Writer, folder string, files []file) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		if err := archive.WriteHeader(&tar.Header{Name: folder + "/" + filepath.Base(f.source), Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: r.time}); err != nil {
			return err
		}
		if _, err := archive.Write(f.data); err != nil {
			return err
		}
	}
	return cmp.Or(archive.Close(), compressed.Close())
}

func (r release) writeZip(w io.Writer, folder string, files []file) error {
	archive := zip.NewWriter(w)
	for _, f := range files {
		header := zip.FileHeader{Name: folder + "/" + filepath.Base(f.source), Method: zip.Deflate, Modified: r.time}
		header.SetMode(f.mode)
		member, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := member.Write(f.data); err != nil {
			return err
		}
	}
	return archive.Close()
}
