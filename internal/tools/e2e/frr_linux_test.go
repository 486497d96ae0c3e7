package e2e

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

// Without an IPv6 router ID, pathd does not connect even over IPv4.
const zebraConfig = `ip router-id ` + pccAddress + `
ipv6 router-id 2001:db8::1
`

const pathdConfig = `segment-routing
 traffic-eng
  segment-list SL1
   index 10 mpls label 16010
  exit
  policy color 10 endpoint 192.0.2.10
   name RED
   candidate-path preference 100 name CP explicit segment-list SL1
  exit
  pcep
   pce PCE1
    address ip ` + pceAddress + `
    source-address ip ` + pccAddress + `
    pce-initiated
   exit
   pcc
    peer PCE1
   exit
  exit
 exit
exit
`

// frrScript runs as the first process of its own process and mount namespaces,
// so the daemons and all that they write go with it. Its arguments are the two
// configurations.
const frrScript = `set -e
mount -t tmpfs tmpfs /var/tmp
mount -t tmpfs tmpfs /run
mkdir /run/frr
cd /run/frr
printf %s "$1" >zebra.conf
printf %s "$2" >pathd.conf
chown -R frr:frr .
/usr/lib/frr/zebra -d -P 0 -f /run/frr/zebra.conf
/usr/lib/frr/pathd -P 0 -f /run/frr/pathd.conf -M pathd_pcep --log stdout >&2 &
wait
`

func needFRR(t *testing.T) {
	t.Helper()
	if _, err := os.Stat("/usr/lib/frr/pathd"); err != nil {
		t.Skip("needs Debian's frr, which is not installed")
	}
}

func startFRR(t *testing.T, host *lab.Host) {
	t.Helper()
	frr := exec.Command("sh", "-c", frrScript, "frr", zebraConfig, pathdConfig)
	frr.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWPID, Unshareflags: syscall.CLONE_NEWNS}
	start(t, host, frr)
}

func TestFRRRefusesAnLSPWithoutAName(t *testing.T) {
	t.Parallel()
	needFRR(t)
	router, controller := twoHosts(t)
	saved := filepath.Join(t.TempDir(), "frr.pcapng")
	check := start(t, controller, pcepdump(t, "check", "-i", lab.Link, "--format", "json", "-w", saved)).capturing()
	accept := listen(t, controller, pceAddress)
	startFRR(t, router)

	const segmentRouting = 1
	pce := accept()
	pce.await(pcep.Open())
	pce.send(pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate),
		pcep.SetupTypes([]uint8{segmentRouting}, pcep.SRCapability(0, 0))), pcep.Keepalive())
	for synchronized := false; !synchronized; {
		// The end of the synchronization is a report of the LSP numbered 0.
		report := pce.await(pcep.Report())
		synchronized = report[4] == pcep.LSP(0, 0)[0] && bytes.Equal(report[8:11], []byte{0, 0, 0})
	}
	nameless := pcep.Tunnel{
		Flags: pcep.Delegate | pcep.Admin, Source: pccAddress, Destination: "192.0.2.20",
		SetupType: segmentRouting, Route: pcep.Labels(16020),
	}
	pce.send(nameless.Initiate(1))
	pce.await(pcep.Error())

	live := check.signal(syscall.SIGTERM).report(1)
	errors := slices.DeleteFunc(slices.Clone(live.Findings), func(f finding) bool { return f.Severity != "error" })
	if len(errors) != 1 || errors[0].Rule != "initiate-name-missing" || errors[0].Offender != "pce" ||
		!slices.Equal(errors[0].Observed, []errorCode{{10, 8}}) {
		t.Errorf("got errors %+v; want only the PCE's missing name, answered 10/8", errors)
	}
	live.expectSame(t, checkFiles(t, saved))
}
