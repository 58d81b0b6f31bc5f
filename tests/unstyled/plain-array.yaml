# A first spec as a new user writes it, with no styling.
spec: 1
title: RAID-6 mean time to data loss
parameters:
  n: 8
  MTTF: 1e6
  MTTR: 24
  lambda: 1/MTTF
  mu: 1/MTTR
models:
  array:
    variables: {failed: 0..3}
    transitions:
      - {when: failed < 3, rate: (n - failed) * lambda, set: {failed: failed + 1}}
      - {when: failed > 0 and failed < 3, rate: mu, set: {failed: failed - 1}}
experiments:
  mttdl:
    sweep: {n: [6, 8, 12, 16], MTTR: [12, 24, 168]}
    measures:
      MTTDL: array.time_to(failed == 3) / 8760
      P_loss: array.reach(87600, failed == 3)
    published:
      - where: Table 2
        values: |
          n  MTTR  MTTDL
          6  24    1.7e9
          8  24    5.1e8
formulas:
  - where: Eq. 3
    of: array.time_to(failed == 3)
    symbols: {MTTF: 1e5..1e7, MTTR: 1..200}
    printed: MTTF^3 / (n * (n-1) * (n-2) * MTTR^2)
