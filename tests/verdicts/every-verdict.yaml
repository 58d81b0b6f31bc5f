# Each verdict that does not fail a check, and each way to print a value.
spec: 1
title: Every verdict
parameters: {lam: 0.01, mu: 0.5, n: 2}
models:
  unit: {states: [up, down], matrix: [[rest, lam], [mu, rest]]}
  timed:
    states: [up, down]
    transitions:
      - {from: up, to: down, rate: lam}
      - {from: down, to: up, after: "weibull(shape = 2, mean = 1 / mu)"}
experiments:
  e:
    sweep: {mu: [0.02, 0.5]}
    measures:
      A: unit.steady(up)
      T: 1 / lam^2 / mu
      U: timed.steady(down)
    published:
      - {where: Table 1, rounding: cut, caption: Availability., values: "mu A\n0.02 0.666\n0.5 0.980"}
      - {where: Table 2, rounding: up, values: "mu A\n0.5 0.981"}
      - {where: Table 3, values: "mu A\n0.02 2/3\n0.5 [0.97, 0.99]"}
      - {where: Table 4, decimal: point, values: "mu T\n0.5 20,000"}
      - {where: Table 5, approximate: true, values: "mu A\n0.02 0.7\n0.5 0.9804"}
      - {where: Table 6, values: "mu U\n0.5 0.01960784313725490"}
formulas:
  - {where: (1), of: unit.steady(down), symbols: {lam: 1e-4..0.05}, printed: lam / mu, approximate: true}
  - {where: (2), of: "sum(i in 0..n, binomial(n, i)) * k", symbols: {k: [0, 2, 4, 6, 8, 10]}, printed: exp(n * ln(2)) * k}
  - {where: (3), of: timed.steady(down) - lam / (lam + mu), symbols: {lam: 0.01..1}, printed: 0}
