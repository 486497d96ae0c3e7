package pceps

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

var (
	testName   = secretName{labelMaster, random(bytes.Repeat([]byte{0xab}, 32))}
	testSecret = bytes.Repeat([]byte{0xcd}, masterSecretSize)
	testLine   = fmt.Sprintf("CLIENT_RANDOM %x %x\n", testName.client, testSecret)
)

func (k *Keys) hasTestSecret() bool {
	return bytes.Equal(k.secret(testName, masterSecretSize), testSecret)
}

func utf16(t *testing.T, text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	wide, err := unicode.UTF16(order, mark).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return wide
}

func TestKeyLogsInEveryForm(t *testing.T) {
	for name, text := range map[string]string{
		"plain":                    testLine,
		"no final newline":         strings.TrimSpace(testLine),
		"CRLF":                     strings.ReplaceAll("# keys\n"+testLine, "\n", "\r\n"),
		"CR":                       strings.ReplaceAll("# keys\n"+testLine, "\n", "\r"),
		"byte-order mark":          "\ufeff" + testLine,
		"UTF-16":                   utf16(t, testLine, unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 big-endian":        utf16(t, testLine, unicode.BigEndian, unicode.IgnoreBOM),
		"upper case":               strings.ToUpper(testLine),
		"lower case":               strings.ToLower(testLine),
		"tabs and spaces":          "  " + strings.ReplaceAll(testLine, " ", " \t"),
		"comments":                 "# SSL/TLS secrets log file\n\n" + strings.Replace(testLine, "\n", " # the lab\n", 1),
		"other lines":              "RSA 0011 2233\nconnected\n" + testLine,
		"a half-written last line": testLine + testLine[:len(testLine)-11],
	} {
		var keys Keys
		if err := keys.Add([]byte(text)); err != nil || !keys.hasTestSecret() {
			t.Errorf("%s: the secret was not read (error %v)", name, err)
		}
	}
}

func TestKeyLogMayBeUnfinished(t *testing.T) {
	for n := range len(testLine) - 1 {
		var keys Keys
		if err := keys.Add([]byte(testLine[:n])); err != nil || keys.secret(testName, masterSecretSize) != nil {
			t.Errorf("%d bytes: error %v, or half a secret was used", n, err)
		}
	}
}

func TestOtherFilesAreRefusedAndNotQuoted(t *testing.T) {
	const private = "cdcdcdcd"
	for _, text := range []string{
		"-----BEGIN PRIVATE KEY-----\n" + private + "\n",
		"\xd4\xc3\xb2\xa1\x02\x00" + private,
		strings.ReplaceAll(testLine, " ", ","),
		"CLIENT_RANDOM 1234 " + private + "\n",
	} {
		if err := new(Keys).Add([]byte(text)); err == nil || strings.Contains(strings.ToLower(err.Error()), private) {
			t.Errorf("%q: error %v", text, err)
		}
	}
}

func TestPrintingShowsNoSecret(t *testing.T) {
	var keys Keys
	if err := keys.Add([]byte(testLine)); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprintf("%v,%#v", &keys, &keys); got != "TLS key log,TLS key log" {
		t.Errorf("printed %s", got)
	}
}

func TestMissingKeyLogIsNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "absent.log")
	if err := new(Keys).Follow(path); !errors.Is(err, os.ErrNotExist) || !strings.Contains(err.Error(), "key log "+path) {
		t.Errorf("error %v", err)
	}
}

func TestFollow(t *testing.T) {
	other := strings.ReplaceAll(testLine, "ab", "12")
	wide := func(text string) string { return utf16(t, text, unicode.LittleEndian, unicode.UseBOM) }
	for name, texts := range map[string][2]string{
		"empty at first":   {"", testLine},
		"a line completed": {other + testLine[:90], other + testLine},
		"started afresh":   {other + other, testLine},
		"rewritten longer": {other, testLine + other},
		"UTF-16":           {wide(other), wide(other + testLine)},
	} {
		var keys Keys
		path := filepath.Join(t.TempDir(), "keys.log")
		for i, text := range texts {
			err := os.WriteFile(path, []byte(text), 0o600)
			if i == 0 && err == nil {
				err = keys.Follow(path)
			}
			if err != nil || keys.hasTestSecret() != (i == 1) {
				t.Errorf("%s, step %d: secret known %v, error %v", name, i, keys.hasTestSecret(), err)
			}
		}
	}
}
