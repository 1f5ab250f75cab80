version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - nolintlint
    - revive
    - unconvert
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # A bufio.Writer keeps its first error for Flush.
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteRune
        - (*bufio.Writer).WriteString
    revive:
      rules:
        - name: context-as-argument
        - name: error-naming
        - name: error-return
        - name: exported
          arguments: [disableStutteringCheck]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
    depguard:
      # Data flows importer -> domain -> solver -> exporter. Tests may cross layers.
      rules:
        domain:
          list-mode: lax
          files: ["${base-path}/domain/**", "!$test"]
          allow:
            - github.com/snug/snug/domain
            - github.com/snug/snug/internal/exact
          deny:
            - {pkg: github.com/snug/snug, desc: domain imports only domain and internal/exact}
            - {pkg: os, desc: domain does no I/O}
            - {pkg: net, desc: domain does no I/O}
        solver:
          files: ["${base-path}/solver/**", "!$test"]
          deny:
            - {pkg: github.com/snug/snug/importers, desc: the solver reads no input}
            - {pkg: github.com/snug/snug/exporters, desc: the solver writes no output}
            - {pkg: github.com/snug/snug/configs, desc: the solver takes Options}
            - {pkg: github.com/snug/snug/domain/feeder, desc: the solver knows no application}
            - {pkg: github.com/snug/snug/domain/label, desc: the solver knows no application}
            - {pkg: github.com/snug/snug/domain/schedule, desc: the solver knows no application}
            - {pkg: github.com/snug/snug/domain/service, desc: the solver knows no application}
        importers:
          files: ["${base-path}/importers/**", "!$test"]
          deny:
            - {pkg: github.com/snug/snug/solver, desc: importers do not solve}
            - {pkg: github.com/snug/snug/exporters, desc: importers do not write}
        exporters:
          files: ["${base-path}/exporters/**", "!$test"]
          deny:
            - {pkg: github.com/snug/snug/solver, desc: exporters do not solve}
            - {pkg: github.com/snug/snug/importers, desc: exporters do not read}
        shared:
          files: ["${base-path}/internal/**", "${base-path}/configs/**", "!$test"]
          deny:
            - {pkg: github.com/snug/snug/solver, desc: shared code lies below every layer}
            - {pkg: github.com/snug/snug/importers, desc: shared code lies below every layer}
            - {pkg: github.com/snug/snug/exporters, desc: shared code lies below every layer}
  exclusions:
    presets:
      - std-error-handling # Close, Flush, Remove and printing

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

run:
  allow-parallel-runners: true
