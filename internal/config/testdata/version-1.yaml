# Every key of version 1. Never edit this file: later releases must read it.
version: 1
fail-on: warning
strict: true
judge: pce
require:
  - ppag-1plus1-overflow
  - error-code-*
profile: rfc
max-working: 3
srlg-flag-bit: 12
answer-window: 10s
grace: 500ms
port: [4190, 14189]
host: 192.0.2.1
keylog: keys.log

severities:
  ppag-not-disjoint: error
  ppag-*: note

waivers:
  - rule: error-code-wrong
    reason: Fixed in the next release, says Zoë
    peer: 192.0.2.100
    lsp: lsp-3
    expires: 2999-12-31
  - rule: report-name-missing
    reason: Old routers
