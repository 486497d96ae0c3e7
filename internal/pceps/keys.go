package pceps

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/pcepdump/pcepdump/internal/usertext"
)

const (
	// maxSecrets bounds a key log that grows for weeks. The oldest are forgotten.
	maxSecrets = 1 << 20
	maxLogSize = 256 << 20
	// maxForeignLines is how many other lines may come before the first secret.
	maxForeignLines = 10_000
)

// The labels of the secrets that decryption uses.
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
	return k.read(text)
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
	if file.info.Size()-file.resume > maxLogSize {
		return errTooLarge
	}
	if file.resume > 0 {
		if _, err := f.Seek(file.resume, io.SeekStart); err != nil {
			return err
		}
	}
	text, err := io.ReadAll(io.LimitReader(f, maxLogSize+1))
	if err != nil {
		return err
	}
	if len(text) > maxLogSize {
		return errTooLarge
	}
	// Text in a wider encoding cannot be decoded from the middle.
	if bytes.IndexByte(text, 0) < 0 {
		file.resume += int64(bytes.LastIndexByte(text, '\n') + 1)
	}
	return k.read(text)
}

// No error quotes the text, which may hold a secret.
var (
	errNotKeyLog = errors.New(`not a TLS key log: no line reads "LABEL RANDOM SECRET"; ` +
		"give the file that a peer writes when SSLKEYLOGFILE is set, not a private key or a certificate")
	errTooLarge = fmt.Errorf("a TLS key log may have at most %d MiB; keep only the lines of the sessions in the capture",
		maxLogSize>>20)
)

func (k *Keys) read(text []byte) error {
	var secrets, foreign int
	for line := range strings.Lines(usertext.Decode(text)) {
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(strings.ToUpper(line))
		if k.store(fields) {
			secrets++
		} else if len(fields) > 0 && !beginsLabel(fields[0]) {
			foreign++
		}
		if secrets == 0 && foreign > maxForeignLines {
			break
		}
	}
	if secrets == 0 && foreign > 0 {
		return errNotKeyLog
	}
	return nil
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
