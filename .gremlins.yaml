# For `make mutate`. Paths are relative to the package that is mutated.
unleash:
  workers: 1
  # A mutant has timed out after this many times the unmutated build and tests.
  timeout-coefficient: 4

mutants:
  # Dropping one of several conditions is how a check goes missing.
  invert-logical:
    enabled: true
  # For a - b this repeats the mutant of arithmetic-base, which also covers -a.
  invert-negatives:
    enabled: false
