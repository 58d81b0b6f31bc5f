# A sweep that is long enough for a tape gives a function the value that it has alone.
spec: 1
parameters: {runs: 2000}
models:
  unit:
    states: [up, down]
    matrix: [[rest, lam], [1, rest]]
experiments:
  many:
    sweep: {lam: "linspace(0.001, 1, runs)"}
    measures:
      down: unit.steady(down)
      digits: floor(log10(1000 * lam))
      choices: binomial(1.5 * lam, 3)
      rest: mod(lam, 0.1)
