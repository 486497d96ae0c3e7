# The .deb and the .rpm, made by `make dist`. They have no install scripts, so
# nothing is enabled or started.
name: pcepdump
version: ${VERSION}
arch: ${ARCH}
section: net
priority: optional
maintainer: The pcepdump authors
license: MIT
description: |
  PCEP analyzer and compliance checker
  Reads a capture or a live interface, dissects the Path Computation Element
  Protocol, tracks sessions and LSPs, and says which side broke which rule.
umask: 0o022
rpm:
  buildhost: localhost
contents:
  - {src: dist/stage/pcepdump, dst: /usr/bin/pcepdump, file_info: {mode: 0o755}}
  - {src: dist/stage/pcepdump.1, dst: /usr/share/man/man1/pcepdump.1}
  - {src: dist/stage/pcepdump.bash, dst: /usr/share/bash-completion/completions/pcepdump}
  - {src: dist/stage/pcepdump.fish, dst: /usr/share/fish/vendor_completions.d/pcepdump.fish}
  - {src: dist/stage/_pcepdump, dst: /usr/share/zsh/vendor-completions/_pcepdump, packager: deb}
  - {src: dist/stage/_pcepdump, dst: /usr/share/zsh/site-functions/_pcepdump, packager: rpm}
  - {src: docs/report.schema.json, dst: /usr/share/pcepdump/report.schema.json}
  - {src: docs/test.schema.json, dst: /usr/share/pcepdump/test.schema.json}
  - {src: LICENSE, dst: /usr/share/doc/pcepdump/copyright, packager: deb}
  - {src: LICENSE, dst: /usr/share/licenses/pcepdump/LICENSE, packager: rpm, type: license}
  - {src: internal/tools/packaging/pcepdump.service, dst: /usr/lib/systemd/system/pcepdump.service}
