spec: 1
parameters: {lam: 0.01, mu: 1}
unknowns: {lam: 0.001..0.1}
extracted: false
data:
  field:
    values: |
      rate  share
      0.2   0.05
      0.5   0.02
models:
  unit:
    states: [up, down]
    matrix: [[rest, lam], [mu, rest]]
experiments:
  long_run:
    sweep: {mu: [0.1, 1]}
    measures: {U: unit.steady(down), MDT: unit.sojourn(down)}
    published:
      - {where: Table 1, file: table.csv, decimal: point, caption: The unavailability.}
      - {where: Table 2, measure: U, scale: 0.01, rounding: cut, values: "mu value\n0.1 9.0"}
      - {where: Table 3, at: {mu: 1}, values: "U\n0.0909"}
      - {where: Table 4, at: {mu: 1}, approximate: true, values: "U\n0.01"}
      - {where: Table 5, at: {mu: 1}, unexplained: true, values: "MDT\n1.1"}
      - where: Table 6
        down: measure
        across: mu
        groups: {Long run: [U, MDT]}
        values: |
          mu   0.1    1
          U    0.091  0.0099
          MDT  10     1
    errata:
      - {where: Table 3, at: {mu: 1}, measure: U, printed: "0.0909", correct: 0.0099, reason: Two digits are swapped.}
  grid:
    sweep: {lam: [0.001, 0.01, 0.1], mu: "logspace(0.1, 1, 5)"}
    measures: {A: unit.steady(up), U: 1 - A, low: U / 2, high: 2 * U, MDT: unit.sojourn(down)}
formulas:
  - where: (1)
    of: unit.steady(down)
    symbols: {mu: 0.1..10}
    with: {rho: lam / mu}
    printed: rho / (1 - rho)
    corrected: rho / (1 + rho)
    reason: A sign is wrong.
  - {where: (2), of: unit.steady(down), symbols: {mu: 1..10}, printed: lam / mu, approximate: true}
tables:
  Table 7: {experiment: grid, caption: The unavailability., measures: U, down: mu, across: lam, digits: 3, scale: 1e-3}
  Table 8: {experiment: grid, at: {lam: 0.01}, measures: [A, U], groups: {Long run: [A, U]}, decimals: 4, best: minimum, sort: U}
figures:
  Figure 1: {experiment: grid, x: mu, y: A, nines: true, caption: The availability., x_label: Repair rate, y_label: Availability}
  Figure 2: {experiment: grid, x: mu, y: U, at: {lam: 0.01}, band: [low, high], right: MDT, log: [x], x_limits: 0.1..1}
  Figure 3: {experiment: grid, x: mu, y: U, panels: lam, steps: true, mark: minimum, y_limits: [0, auto]}
  Figure 4: {experiment: grid, x: lam, y: mu, z: U, contours: true, z_limits: [auto, 0.5]}
  Figure 5: {experiment: grid, x: lam, y: mu, z: U, surface: true}
  Figure 6: {experiment: long_run, x: mu, y: MDT, bars: grouped, printed: false}
  Figure 7:
    experiment: long_run
    x: mu
    y: U
    lines: {x: {today: 0.5}, y: {target: 0.02}}
    also: [{data: field, x: rate, y: share, label: observed}, {experiment: grid, y: U, at: {lam: 0.1}}]
diagrams:
  Figure 8: {model: unit, caption: One unit., at: {mu: 0.1}, column: down, row: 0, symbol: S}
artwork: {width: 90, font_size: 8, monochrome: true}
