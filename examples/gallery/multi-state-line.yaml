spec: 1
title: A line of five stages, whose machines have four levels
source: Made up, as typical of the papers that use universal generating functions. No value is printed anywhere.
notes:
  - A stage gives the sum of its machines' outputs, and the line the least of its stages.
  - The line is available while its output is at least the demand.
parameters:
  supply: line.law_of(output)
models:
  line:
    blocks:
      a: {for: i in 1..4, levels: [0, 40, 70, 100], probabilities: [0.02, 0.03, 0.05, 0.9]}
      b: {for: i in 1..5, levels: [0, 30, 60, 80], probabilities: [0.05, 0.05, 0.1, 0.8]}
      c: {for: i in 1..6, levels: [0, 30, 50, 70], probabilities: [0.03, 0.07, 0.1, 0.8]}
      d: {for: i in 1..3, levels: [0, 50, 90, 120], probabilities: [0.04, 0.02, 0.04, 0.9]}
      e: {for: i in 1..4, levels: [0, 35, 65, 90], probabilities: [0.01, 0.04, 0.1, 0.85]}
    labels:
      output: min(sum(i in 1..4, a[i]), sum(i in 1..5, b[i]), sum(i in 1..6, c[i]), sum(i in 1..3, d[i]), sum(i in 1..4, e[i]))
experiments:
  by_demand:
    sweep: {demand: "linspace(160, 360, 11)"}
    measures:
      A: line.probability(output >= demand)
      shortfall: expectation(x in supply, max(demand - x, 0))
  output:
    measures: {mean_output: mean(supply)}
figures:
  Availability: {experiment: by_demand, x: demand, y: A, x_label: Demand, y_label: Availability}
