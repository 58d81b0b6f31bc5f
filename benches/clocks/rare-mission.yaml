# 3 states. True value: closed-form Laplace transform of the time to failure, inverted by Talbot's method in mpmath at 60
# digits.
spec: 1
parameters: {lam: 1e-05}
models:
  m:
    variables: {n: 0..2}
    transitions:
      - {when: "n < 2", rate: "lam", set: {n: n + 1}}
      - {when: "n > 0", after: "gamma(shape = 2.5, mean = 8)", set: {n: n - 1}}
experiments:
  e:
    measures:
      F: "m.reach(8760, n == 2)"
