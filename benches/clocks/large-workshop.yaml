# 5,001 states. True value: Takacs's formula for the M/G/1//N machine-repair model, with the Laplace transform by quadrature or
# in closed form.
spec: 1
models:
  m:
    variables: {n: 0..5000}
    transitions:
      - {when: "n < 5000", rate: "(5000 - n) * 2e-05", set: {n: n + 1}}
      - {when: "n > 0", after: "lognormal(sigma = 1, mean = 8)", set: {n: n - 1}}
experiments:
  e:
    measures:
      idle: "m.steady(n == 0)"
