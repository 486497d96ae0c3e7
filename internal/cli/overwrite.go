package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/internal/input/save"
	"github.com/pcepdump/pcepdump/internal/output/report"
)

// A claim is a file that the run reads or writes.
type claim struct {
	role string
	path string      // with links resolved; "-" for standard output
	info fs.FileInfo // nil if the file does not exist yet
}

func claimPath(role, path string) claim {
	info, _ := os.Stat(path)
	return claim{role, resolve(path), info}
}

func claimStream(role, path string, stream *os.File) claim {
	info, _ := stream.Stat()
	return claim{role, path, info}
}

// resolve follows links, also to a file that does not exist yet.
func resolve(path string) string {
	const maxLinks = 40
	for range maxLinks {
		folder, name := filepath.Split(path)
		if folder, err := filepath.EvalSymlinks(folder + "."); err == nil {
			path = filepath.Join(folder, name)
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	absolute, _ := filepath.Abs(path)
	if folder, err := filepath.EvalSymlinks(filepath.Dir(absolute)); err == nil {
		return filepath.Join(folder, filepath.Base(absolute))
	}
	return absolute
}

func (c claim) collides(other claim) bool {
	if c.info == nil || other.info == nil || isStandard(c.path) && isStandard(other.path) {
		return c.path == other.path
	}
	// Devices, such as /dev/null, can be shared.
	return c.info.Mode()&fs.ModeDevice == 0 && c.info.Mode()&fs.ModeSocket == 0 && os.SameFile(c.info, other.info)
}

// checkOutputs refuses, before anything is read, an output that cannot be
// written or that would replace an input or another output.
func (in *invocation) checkOutputs(inputs []string) error {
	var claims []claim
	for _, path := range inputs {
		if isStandard(path) {
			claims = append(claims, claimStream(standardInput, "", os.Stdin))
		} else {
			claims = append(claims, claimPath("the input "+path, path))
		}
	}
	if in.configPath != "" {
		claims = append(claims, claimPath("the configuration", in.configPath))
	}
	if in.namesPath != "" {
		claims = append(claims, claimPath("the file of names", in.namesPath))
	}
	if in.input.KeyLog != "" {
		claims = append(claims, claimPath("the key log", in.input.KeyLog))
	}

	for _, out := range in.outputs() {
		own := claimStream("standard output", "-", os.Stdout)
		if !toStandardOutput(out.path) {
			own = claimPath("the file of "+out.flag, out.path)
		}
		for _, other := range claims {
			if own.collides(other) {
				return fmt.Errorf("%s would overwrite %s; choose another name", out.describe(), other.role)
			}
		}
		claims = append(claims, own)
		if out.packets && isFirstOfGlob(out.path, own.info, os.Args, inputs) {
			return fmt.Errorf("%s would overwrite what seems to be the first of the captures to read, as after %s *%s; "+
				"name a new file, or remove this one first", out.describe(), out.flag, filepath.Ext(out.path))
		}
		if err := out.checkWritable(own.info); err != nil {
			return err
		}
	}
	return nil
}

// An output is where one flag writes.
type output struct {
	flag, path string
	packets    bool
}

func (in *invocation) outputs() []output {
	format, _ := report.ParseFormat(in.format)
	outputs := []output{{"-o", in.output, format == report.Pcapng}}
	for _, r := range in.reports {
		outputs = append(outputs, output{r.flag, r.path, r.format == report.Pcapng})
	}
	if in.input.Save.Path != "" {
		outputs = append(outputs, output{"-w", in.input.Save.Path, true})
	}
	return outputs
}

func (o output) describe() string {
	if o.path == "" {
		return "standard output"
	}
	return fmt.Sprintf("%s (%s)", o.flag, o.path)
}

func (o output) checkWritable(existing fs.FileInfo) error {
	switch {
	case toStandardOutput(o.path) && o.packets && isTerminal(os.Stdout):
		return errors.New("pcapng is binary, and standard output is a terminal; name a file with -o")
	case toStandardOutput(o.path), o.flag == "-w": // the capture's writer has its own checks
		return nil
	case existing != nil && existing.Mode().IsRegular() && !o.packets && isCaptureFile(o.path):
		// As after: pcepdump check -o *.pcap
		return fmt.Errorf("%s would overwrite a capture; choose another name, or remove the file first", o.describe())
	}
	return report.CheckPath(o.path)
}

func isCaptureFile(path string) bool {
	file, err := capture.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	_, isText := file.Text() // as an earlier dump -x is
	return !isText
}

// isFirstOfGlob reports that path, which is to take packets, stands in the command
// line as the shell leaves -w *.pcap: it exists, and an input comes right after it.
// A file that pcepdump saved is more likely that of the same command run before,
// unless a glob would have put it there too.
func isFirstOfGlob(path string, existing fs.FileInfo, words, inputs []string) bool {
	at := slices.Index(words, path)
	if existing == nil || !existing.Mode().IsRegular() || existing.Size() == 0 || at < 0 || at == len(words)-1 {
		return false
	}
	next := words[at+1]
	if isStandard(next) || !slices.Contains(inputs, next) {
		return false
	}
	alike := filepath.Ext(path) == filepath.Ext(next)
	if save.WrittenByUs(path) {
		return alike && (path < next || collated(path) < collated(next))
	}
	return alike || isCaptureFile(path)
}

// collated is a name as most locales sort it.
func collated(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPunct(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
