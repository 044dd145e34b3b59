version: "2"

run:
  tests: true
  allow-parallel-runners: true

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - durationcheck
    - errname
    - errorlint
    - exhaustive
    - forbidigo
    - gocheckcompilerdirectives
    - gocritic
    - godox
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - reassign
    - revive
    - testableexamples
    - testifylint
    - unconvert
    - usetesting
    - wastedassign
  settings:
    exhaustive:
      default-signifies-exhaustive: true
    forbidigo:
      forbid:
        - pattern: ^(fmt\.Print(f|ln)?|print|println)$
          msg: a library never prints, and the command writes to the streams that it is given
    nolintlint:
      require-explanation: true
      require-specific: true
    testifylint:
      disable:
        - require-error
  exclusions:
    rules:
      - path: _test\.go$ # Examples print
        linters: [forbidigo]

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/cinch-solver/cinch

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
