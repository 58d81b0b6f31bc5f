# 16 states. True value: independent alternating renewal processes: each is down MTTR / (MTTF + MTTR) of the time.
spec: 1
simulation: {relative_error: 0.05}
models:
  m:
    variables: {x0: 0..1, x1: 0..1, x2: 0..1, x3: 0..1}
    transitions:
      - {when: "x0 == 0", rate: "1e-05", set: {x0: 1}}
      - {when: "x0 == 1", after: "lognormal(sigma = 1, mean = 8)", set: {x0: 0}}
      - {when: "x1 == 0", rate: "1e-05", set: {x1: 1}}
      - {when: "x1 == 1", after: "lognormal(sigma = 1, mean = 8)", set: {x1: 0}}
      - {when: "x2 == 0", rate: "1e-05", set: {x2: 1}}
      - {when: "x2 == 1", after: "lognormal(sigma = 1, mean = 8)", set: {x2: 0}}
      - {when: "x3 == 0", rate: "1e-05", set: {x3: 1}}
      - {when: "x3 == 1", after: "lognormal(sigma = 1, mean = 8)", set: {x3: 0}}
    labels: {failed: "x0 + x1 + x2 + x3"}
experiments:
  e:
    measures:
      U: "m.steady(failed >= 3)"
