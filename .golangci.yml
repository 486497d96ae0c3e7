version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    misspell:
      ignore-rules: [colour, behaviour, signalled, signalling, labelled, licence]
  exclusions:
    presets: [std-error-handling]
    rules:
      # Tests import the rule harness with a dot, so that an exchange reads as one.
      - path: _test\.go$
        linters: [revive, staticcheck]
        text: dot.imports
        source: '\. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"'
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
run:
  allow-parallel-runners: true
