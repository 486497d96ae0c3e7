package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"unicode"
)

// A readError is a failure of the operating system, not a fault of the content.
type readError struct{ error }

func (e readError) Unwrap() error { return e.error }

var errForeign = errors.New("not a capture")

func tooLarge(what string, claimed uint32) error {
	return fmt.Errorf("%s claims %d bytes, past the limit of %d MiB", what, claimed, maxRecordBytes>>20)
}

func openError(name string, err error) error {
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: %w; check the path, or use -i to capture from an interface", name, err)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%s: %w; make it readable (chmod +r), or run as the user who captured it", name, err)
	}
	return fmt.Errorf("%s cannot be read: %w", name, err)
}

func directoryError(path string) error {
	return fmt.Errorf("%s is a directory; name the captures in it, as in %s", path, filepath.Join(path, "*.pcap"))
}

// headerError explains why the start of the file is not that of a capture.
func (f *File) headerError(err error) error {
	head := f.in.buffered()
	switch {
	case errors.As(err, new(readError)), errors.Is(err, io.ErrClosedPipe):
		return f.explain(err)
	case errors.As(err, new(textError)):
		return fmt.Errorf("%s %w", f.name, err)
	case errors.Is(err, io.EOF) && f.in.finite:
		return fmt.Errorf("%s is empty; capture again, and stop tcpdump before copying the file", f.name)
	case errors.Is(err, io.EOF):
		return fmt.Errorf("%s is empty; check that the command which feeds it runs, as in: tcpdump -U -w - 'tcp port 4189'", f.name)
	case errors.Is(err, errInsideBlock):
		return fmt.Errorf("%s is cut short or damaged inside its first compressed block; copy it again in binary mode, once the capture has stopped", f.name)
	case errors.Is(err, errForeign), len(head) > 0 && len(head) < 4:
		what, remedy := recognize(head)
		return fmt.Errorf("%s is not a pcap, pcapng or snoop capture%s; %s", f.name, what, remedy)
	case isWindowError(err):
		return fmt.Errorf("%s needs a zstd window past the limit of %d MiB; read it with: zstd -dc --long=31 FILE | pcepdump check -",
			f.name, maxZstdWindow>>20)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%s is cut short inside its file header; copy it again once the capture has stopped", f.name)
	}
	return fmt.Errorf("%s cannot be read: %w; copy it again in binary mode, or convert it with: editcap -F pcapng", f.name, err)
}

const (
	useDecode = "dissect bare messages with: pcepdump decode"
	useWrite  = "write one with: tcpdump -w FILE 'tcp port 4189'"
	unpack    = "unpack it and name the captures inside"
	convert   = "convert it with: editcap -F pcapng FILE new.pcapng"
)

// mistakes are the files that people bring in place of a capture.
var mistakes = [...]struct {
	offset              int
	magic, what, remedy string
}{
	{0, "PK\x03\x04", "a zip archive", "unzip it and name the captures inside"},
	{0, "7z\xbc\xaf", "a 7-Zip archive", unpack},
	{0, "Rar!", "a RAR archive", unpack},
	{257, "ustar", "a tar archive", unpack},
	{0, "\xfd7zXZ", "compressed with xz", "read it with: xz -dc FILE | pcepdump check -"},
	{0, "BZh", "compressed with bzip2", "read it with: bzip2 -dc FILE | pcepdump check -"},
	{0, "GMBU", "a Network Monitor capture", convert},
	{0, "XCP\x00", "a NetXRay or Sniffer capture", convert},
	{0, "TRSNIFF", "a Sniffer capture", convert},
	{0, "\x7fver", "a Peek capture", convert},
	{0, "\xff\xfe", "UTF-16 text, as PowerShell's > writes", "save captures with -w FILE"},
	{0, "version https://git-lfs", "a Git LFS pointer", "fetch the capture with: git lfs pull"},
	{0, "tcpdump: ", "tcpdump's own messages", "keep its standard error out of the capture: add 2>/dev/null, and use ssh without -t"},
	{0, "\r\n\r\r", "a pcapng file whose line ends were converted", "copy it again in binary mode"},
	{0, "\n\r\n", "a pcapng file whose line ends were converted", "copy it again in binary mode"},
}

// recognize guesses what a foreign file is from its first bytes.
func recognize(head []byte) (what, remedy string) {
	head = head[:min(len(head), 1024)]
	for _, m := range mistakes {
		if len(head) > m.offset && bytes.HasPrefix(head[m.offset:], []byte(m.magic)) {
			return ": it is " + m.what, m.remedy
		}
	}
	binary := bytes.ContainsFunc(head, func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) })
	switch {
	case binary && len(head) >= 4 && head[0] == pcepVersion1 && head[3]%4 == 0:
		return ": it looks like bare PCEP messages", useDecode
	case binary:
		return "", useWrite + ", or " + convert
	case bytes.Contains(head, []byte("Flags [")):
		return ": it is the text that tcpdump prints", "add -xx for the bytes, or " + useWrite
	case bytes.Contains(head, []byte(" bytes on wire")), bytes.Contains(head, []byte(" → ")):
		return ": it is the text that tshark prints", "add -x for the bytes, or name the capture itself"
	}
	return ": it is text", useWrite
}
