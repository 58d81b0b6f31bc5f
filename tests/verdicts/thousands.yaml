# Commas that group thousands.
spec: 1
parameters: {lam: 0.01, mu: 0.5}
models:
  pair:
    variables: {failed: 0..2}
    transitions:
      - {when: failed < 2, rate: (2 - failed) * lam, set: {failed: failed + 1}}
      - {when: failed > 0, rate: mu, set: {failed: failed - 1}}
experiments:
  e:
    sweep: {mu: [0.1, 0.5, 2]}
    measures: {MTTF: pair.time_to(failed == 2)}
    published:
      - where: Table 1
        values: |
          mu   MTTF
          0.1  650
          0.5  2,650
          2    10,150
