# 2,187 states. True value: the yearly proof test renews everything, so the value is the mean over one year of a Poisson-
# binomial tail of closed-form unavailabilities (mpmath).
spec: 1
models:
  m:
    variables: {x0: 0..2, x1: 0..2, x2: 0..2, x3: 0..2, x4: 0..2, x5: 0..2, x6: 0..2}
    transitions:
      - {when: "x0 == 0", rate: "0.99 * 1e-06", set: {x0: 1}}
      - {when: "x0 == 0", rate: "0.01 * 1e-06", set: {x0: 2}}
      - {when: "x0 == 1", rate: "0.1", set: {x0: 0}}
      - {when: "x1 == 0", rate: "0.99 * 0.001", set: {x1: 1}}
      - {when: "x1 == 0", rate: "0.01 * 0.001", set: {x1: 2}}
      - {when: "x1 == 1", rate: "60.0", set: {x1: 0}}
      - {when: "x2 == 0", rate: "0.99 * 1e-05", set: {x2: 1}}
      - {when: "x2 == 0", rate: "0.01 * 1e-05", set: {x2: 2}}
      - {when: "x2 == 1", rate: "0.25", set: {x2: 0}}
      - {when: "x3 == 0", rate: "0.99 * 0.0003", set: {x3: 1}}
      - {when: "x3 == 0", rate: "0.01 * 0.0003", set: {x3: 2}}
      - {when: "x3 == 1", rate: "12.0", set: {x3: 0}}
      - {when: "x4 == 0", rate: "0.99 * 3e-06", set: {x4: 1}}
      - {when: "x4 == 0", rate: "0.01 * 3e-06", set: {x4: 2}}
      - {when: "x4 == 1", rate: "0.5", set: {x4: 0}}
      - {when: "x5 == 0", rate: "0.99 * 0.0001", set: {x5: 1}}
      - {when: "x5 == 0", rate: "0.01 * 0.0001", set: {x5: 2}}
      - {when: "x5 == 1", rate: "2.0", set: {x5: 0}}
      - {when: "x6 == 0", rate: "0.99 * 3e-05", set: {x6: 1}}
      - {when: "x6 == 0", rate: "0.01 * 3e-05", set: {x6: 2}}
      - {when: "x6 == 1", rate: "1.0", set: {x6: 0}}
      - {after: "deterministic(value = 8760)", set: {x0: 0, x1: 0, x2: 0, x3: 0, x4: 0, x5: 0, x6: 0}}
    labels: {failed: "(x0 > 0) + (x1 > 0) + (x2 > 0) + (x3 > 0) + (x4 > 0) + (x5 > 0) + (x6 > 0)"}
experiments:
  e:
    measures:
      pfd: "m.steady(failed >= 3)"
