spec: 1
title: Replacement at the N-th failure of a unit that wears
source: Made up, as typical of the papers on geometric processes. No value is printed anywhere.
notes:
  - Each life is shorter than the one before, and each repair longer. At failure $N$ the unit is replaced at once.
  - The unit earns 50 an hour while it works. A repair costs 20 an hour, and a replacement 3000.
parameters:
  N: 7
  cost_rate: unit.steady(20 * in_repair - 50 * (not in_repair) + 3000 * firings(replace))
models:
  unit:
    variables: {k: 1..N, in_repair: 0..1}
    transitions:
      - {when: not in_repair and k < N, rate: 1.1^(k - 1) / 100, set: {in_repair: 1}}
      - {when: in_repair, rate: 0.9^(k - 1) / 5, set: {in_repair: 0, k: k + 1}}
      - {name: replace, when: not in_repair and k == N, rate: 1.1^(k - 1) / 100, set: {k: 1}}
experiments:
  policies:
    sweep: {N: 1..20}
    measures: {C: cost_rate}
  best:
    measures: {N_best: "argmin(N in whole 1..50, cost_rate)"}
figures:
  Cost rate: {experiment: policies, x: N, y_label: Cost per hour}
