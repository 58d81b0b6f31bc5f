# 10,001 states. True value: Pollaczek-Khinchine formula; the cut at K changes less than 1e-30.
spec: 1
models:
  m:
    variables: {n: 0..10000}
    transitions:
      - {when: "n < 10000", rate: "0.9", set: {n: n + 1}}
      - {when: "n > 0", after: "deterministic(value = 1)", set: {n: n - 1}}
experiments:
  e:
    measures:
      mean: "m.steady(n)"
