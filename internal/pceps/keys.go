package pceps

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// maxSecrets bounds a key log that grows for weeks. The oldest are forgotten.
	maxSecrets = 1 << 20
	// maxLine is far above the longest line of a key log.
	maxLine = 64 << 10
)

// The labels of the secrets that decryption uses (RFC 9850 §2).
const (
	labelMaster        = "CLIENT_RANDOM"
	labelClientTraffic = "CLIENT_TRAFFIC_SECRET_0"
	labelServerTraffic = "SERVER_TRAFFIC_SECRET_0"
)

// A random is that of a ClientHello. It names a connection in a key log.
type random [32]byte

type secretName struct {
	label  string
	client random
}

// Keys holds the secrets of key logs. The zero value is empty, and it is safe
// for concurrent use.
type Keys struct {
	mu       sync.Mutex
	secrets  map[secretName][]byte
	order    []secretName // oldest first
	followed []*followedFile
}

// A followedFile is a key log that another program may still be writing.
type followedFile struct {
	path   string
	info   os.FileInfo // when it was last read
	resume int64       // the start of the first line that may have changed since
}

// Format prints no secret, whatever the verb.
func (k *Keys) Format(f fmt.State, _ rune) { fmt.Fprint(f, "TLS key log") }

// Add reads a key log. It fails if the text has lines but none is a secret.
func (k *Keys) Add(text []byte) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	_, err := k.read(bytes.NewReader(text))
	return err
}

// Follow reads the key log at path, and again if it has changed when a secret is missing.
func (k *Keys) Follow(path string) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	file := &followedFile{path: path}
	if err := k.readFile(file); err != nil {
		return err
	}
	if file.info.Mode().IsRegular() { // a pipe can be read only once
		k.followed = append(k.followed, file)
	}
	return nil
}

// secret returns a secret of the given size, or nil. The size tells a whole
// line from one that is half written.
func (k *Keys) secret(name secretName, size int) []byte {
	if k == nil {
		return nil
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if len(k.secrets[name]) != size {
		k.refresh()
	}
	if secret := k.secrets[name]; len(secret) == size {
		return secret
	}
	return nil
}

func (k *Keys) refresh() {
	for _, file := range k.followed {
		info, err := os.Stat(file.path)
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		if !os.SameFile(info, file.info) || info.Size() < file.info.Size() {
			file.resume = 0
		} else if info.Size() == file.info.Size() && info.ModTime().Equal(file.info.ModTime()) {
			continue
		}
		// A log that has become unreadable shows as a connection without keys.
		_ = k.readFile(file)
	}
}

func (k *Keys) readFile(file *followedFile) error {
	f, err := os.Open(file.path)
	if err != nil {
		return err
	}
	defer f.Close()
	if file.info, err = f.Stat(); err != nil {
		return err
	}
	if file.resume > 0 {
		if _, err := f.Seek(file.resume, io.SeekStart); err != nil {
			return err
		}
	}
	whole, err := k.read(f)
	file.resume += whole
	if errors.Is(err, errNotKeyLog) {
		return fmt.Errorf("%s: %w", file.path, err)
	}
	return err
}

// No error quotes the text, which may hold a secret.
var errNotKeyLog = errors.New(`not a TLS key log: no line reads "LABEL RANDOM SECRET"; ` +
	"give the file that a peer writes when SSLKEYLOGFILE is set, not a private key or a certificate")

// read stores the secrets in r and returns how many bytes need no second reading.
func (k *Keys) read(r io.Reader) (whole int64, err error) {
	text, wide := decodeText(r)
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, maxLine)
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if i := bytes.IndexAny(data, "\r\n"); i >= 0 {
			whole += int64(i + 1)
			return i + 1, data[:i], nil
		}
		return bufio.ScanLines(data, atEOF)
	})
	var secrets, foreign int
	for lines.Scan() {
		// Logs that were joined have a byte-order mark in the middle.
		line, _, _ := strings.Cut(strings.ReplaceAll(lines.Text(), "\ufeff", ""), "#")
		fields := strings.Fields(strings.ToUpper(line))
		if k.store(fields) {
			secrets++
		} else if len(fields) > 0 && !beginsLabel(fields[0]) {
			foreign++
		}
	}
	if wide {
		whole = 0 // what was counted is not the file's bytes
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		foreign++
	} else if err != nil {
		return whole, err
	}
	if secrets == 0 && foreign > 0 {
		return whole, errNotKeyLog
	}
	return whole, nil
}

// decodeText turns UTF-16, with or without a byte-order mark, into UTF-8.
func decodeText(r io.Reader) (text io.Reader, wide bool) {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(2) // an error comes again with the next read
	var order unicode.Endianness
	switch {
	case len(head) < 2:
		return buffered, false
	case head[1] == 0 || string(head) == "\xff\xfe":
		order = unicode.LittleEndian
	case head[0] == 0 || string(head) == "\xfe\xff":
		order = unicode.BigEndian
	default:
		return buffered, false
	}
	return transform.NewReader(buffered, unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder()), true
}

// beginsLabel reports whether word may start a line that is still being written.
func beginsLabel(word string) bool {
	for _, start := range [...]string{"CLIENT_", "SERVER_", "EXPORTER_", "EARLY_", "RSA"} {
		if strings.HasPrefix(word, start) || strings.HasPrefix(start, word) {
			return true
		}
	}
	return false
}

// store reports whether fields are those of a secret, and keeps it if it is of use.
func (k *Keys) store(fields []string) bool {
	if len(fields) != 3 {
		return false
	}
	client, err := hex.DecodeString(fields[1])
	if err != nil || len(client) != len(random{}) {
		return false
	}
	secret, err := hex.DecodeString(fields[2])
	if err != nil {
		return false
	}
	for _, label := range [...]string{labelMaster, labelClientTraffic, labelServerTraffic} {
		if fields[0] == label {
			k.keep(secretName{label, random(client)}, secret)
		}
	}
	return true
}

func (k *Keys) keep(name secretName, secret []byte) {
	if k.secrets == nil {
		k.secrets = make(map[secretName][]byte)
	}
	old, known := k.secrets[name]
	if len(secret) >= len(old) {
		k.secrets[name] = secret
	}
	if known {
		return
	}
	if k.order = append(k.order, name); len(k.order) > maxSecrets {
		delete(k.secrets, k.order[0])
		k.order = k.order[1:]
	}
}
