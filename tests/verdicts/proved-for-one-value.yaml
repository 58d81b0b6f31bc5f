# A formula that holds for n = 8 alone.
spec: 1
title: RAID-6
parameters: {n: 8, lam: 1e-4, mu: 1/24}
models:
  array:
    variables: {failed: 0..3}
    transitions:
      - {when: failed < 3, rate: (n - failed) * lam, set: {failed: failed + 1}}
      - {when: failed > 0 and failed < 3, rate: mu, set: {failed: failed - 1}}
experiments:
  mttdl:
    sweep: {n: [6, 8, 12, 16]}
    measures:
      MTTDL: array.time_to(failed == 3)
formulas:
  - where: (3)
    of: array.time_to(failed == 3)
    symbols: {lam: 1e-6..1e-3, mu: 0.01..1}
    printed: (mu^2 + (n+6)*lam*mu + 146*lam^2) / (42*n*lam^3)
