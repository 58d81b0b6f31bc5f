spec: 1
parameters:
  life: weibull(shape = 2, scale = 1000)
  times: [410, 650, 820, 1100, 1500]
  cost(T): (1 + 4 * cdf(life, T)) / integral(t in 0..T, survival(life, t))
  T: 500
  R: prod(i in 1..2, 1 - (0.1 * i)^n[i])
data:
  field: {file: field.csv, columns: {hours: age}, decimal: point}
  rounds:
    values: |
      after  by
      0      300
      300    600
      300    900
      600    1200
uncertain:
  x: {for: i in 1..3, law: life}
simulation: {trials: 4096}
fits:
  w: {law: weibull, data: times}
  censored: {law: weibull, data: field, time: age, failed: status, count: units, entry: since, where: age > 0}
  inspected: {law: exponential, data: rounds, low: after, high: by}
  own: {loglik: "sum(t in times, ln(rate) - rate * t)", over: {rate: 0..inf}, size: 5}
optima:
  age: {minimise: cost(T), over: {T: 100..2000}}
  spares:
    maximise: R
    over: {n: {for: i in 1..2, in: whole 1..4}}
    subject_to: [sum(n) <= 5, {for: i in 1..2, holds: "n[i] <= 3"}]
  cheapest: {minimize: T + 1e4 / T, over: {T: 1..1000}}
  best: {maximize: T * exp(-T), over: {T: 0..10}}
figures:
  Figure 1: {fit: w}
experiments:
  sample: {measures: {shortest: mean(law_of(min(x)))}}
