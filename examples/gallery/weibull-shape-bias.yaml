spec: 1
title: The bias of the estimate of a Weibull shape
source: The factor (n − 0.68) / (n − 2) of R. Ross, as E. Makalic and D. F. Schmidt quote it in arXiv:2209.14567.
notes:
  - The ratio of the estimate to the true shape has the same law for all true parameters, so both are 1 here.
  - No table was seen. The printed values are those of the factor, which is an approximation.
uncertain:
  x: {for: i in 1..n, law: "weibull(shape = 1, scale = 1)"}
fits:
  w: {law: weibull, data: x}
experiments:
  bias:
    sweep: {n: [5, 10, 20]}
    measures:
      ratio: mean(law_of(w.value(shape)))
    published:
      - where: Ross's factor
        approximate: true
        values: |
          n   ratio
          5   1.4400
          10  1.1650
          20  1.0733
  squared_error:
    sweep: {n: [10, 20]}
    measures:
      MSE: mean(law_of((w.value(shape) - 1)^2))
    simulation: {relative_error: 0.03}
