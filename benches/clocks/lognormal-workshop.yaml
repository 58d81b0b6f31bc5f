# 501 states. True value: Takacs's formula for the M/G/1//N machine-repair model, with the Laplace transform by quadrature or
# in closed form.
spec: 1
models:
  m:
    variables: {n: 0..500}
    transitions:
      - {when: "n < 500", rate: "(500 - n) * 0.0002", set: {n: n + 1}}
      - {when: "n > 0", after: "lognormal(sigma = 1, mean = 8)", set: {n: n - 1}}
experiments:
  e:
    measures:
      idle: "m.steady(n == 0)"
