package pceps

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/pcepdump/pcepdump/internal/readable"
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

// Format prints no secret, whatever the verb.
func (k *Keys) Format(f fmt.State, _ rune) { fmt.Fprint(f, "TLS key log") }

// Add reads a key log. It fails if the text has lines but none is a secret.
func (k *Keys) Add(text []byte) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.read(text)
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

// resumableName names a master secret by its session ID or ticket.
func resumableName(session string) secretName {
	return secretName{"resumable", sha256.Sum256([]byte(session))}
}

func (k *Keys) keepResumable(session string, master []byte) {
	if session != "" && master != nil {
		k.mu.Lock()
		defer k.mu.Unlock()
		k.keep(resumableName(session), master)
	}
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
	for line := range strings.Lines(readable.DecodeFile(text)) {
		last := !strings.HasSuffix(line, "\n")
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(strings.ToUpper(line))
		if k.store(fields) {
			secrets++
		} else if len(fields) > 0 && (!last || !beginsLabel(fields[0])) {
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
