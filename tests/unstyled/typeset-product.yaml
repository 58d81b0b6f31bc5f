# A first spec as a new user writes it, with no styling.
spec: 1
parameters: {lam: 0.1}
models:
  unit:
    states: [up, down]
    transitions:
      - {from: up, to: down, rate: 2 * (1 / 3) * lam}
      - {from: down, to: up, rate: 1}
experiments:
  long_run:
    measures: {down: unit.steady(down)}
