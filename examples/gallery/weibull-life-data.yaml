spec: 1
title: Weibull fits, with and without suspensions
source: >-
  M. Reid's Python library reliability (https://github.com/MatthewReid854/reliability), its pages on data sets, on Kaplan–Meier and
  on fitting. It credits the vehicles' data to V. V. Krivtsov and J. W. Case, SAE paper 1999-01-3220, which was not seen.
notes:
  - The printed limits are normal ones, in the logarithm for a parameter, and by Greenwood's formula for the survival.
  - The printed values are a model-labelled transcription. A slip in them may be the copyist's.
parameters:
  z: quantile(normal(mean = 0, sd = 1), 0.975)
  lives: [58, 75, 36, 52, 63, 65, 22, 17, 28, 64, 23, 40, 73, 45, 52, 36, 52, 60, 13, 55, 82, 55, 34, 57, 23, 42, 66, 35, 34, 25]
  S(t): survival(empirical(field.time, field.failed), t)
  r(t): sum(x in field.time, x >= t)
  G(t): 1 / (r(t) * (r(t) - 1))
data:
  field:
    values: |
      time    failed
      3961    0
      4007    0
      4734    0
      5248    1
      6054    0
      7298    0
      7454    1
      10190   0
      16890   1
      17200   1
      23060   0
      27160   0
      28690   0
      37100   0
      38700   1
      40060   0
      45000   1
      45670   0
      49390   1
      53000   0
      67000   0
      69040   1
      69630   0
      72280   1
      77350   0
      78470   0
      91680   0
      105700  0
      106300  0
      131900  1
      150400  0
fits:
  vehicles: {law: weibull, data: field}
  complete: {law: weibull, data: lives}
experiments:
  censored:
    measures:
      eta: vehicles.value(scale)
      eta_error: vehicles.error(scale)
      eta_low: eta * exp(-z * eta_error / eta)
      eta_high: eta * exp(z * eta_error / eta)
      beta: vehicles.value(shape)
      beta_error: vehicles.error(shape)
      beta_low: beta * exp(-z * beta_error / beta)
      beta_high: beta * exp(z * beta_error / beta)
      loglik: vehicles.loglik()
      AICc: vehicles.aicc()
      BIC: vehicles.bic()
    published:
      - where: Data sets
        values: |
          eta     eta_error  eta_low  eta_high  beta     beta_error  beta_low  beta_high  loglik    AICc     BIC
          134243  42371.1    72314.7  249204    1.15586  0.295842    0.699905  1.90884    -128.974  262.376  264.816
    errata:
      - {measure: eta, printed: 134243, correct: 134651, reason: &short The library's search stops short of the maximum.}
      - {measure: eta_error, printed: 42371.1, correct: 42767.2, reason: *short}
      - {measure: eta_low, printed: 72314.7, correct: 72252.9, reason: *short}
      - {measure: eta_high, printed: 249204, correct: 250937, reason: *short}
      - {measure: beta, printed: 1.15586, correct: 1.15443, reason: *short}
      - {measure: beta_error, printed: 0.295842, correct: 0.296141, reason: *short}
      - {measure: beta_low, printed: 0.699905, correct: 0.698250, reason: *short}
      - {measure: beta_high, printed: 1.90884, correct: 1.90863, reason: *short}
  product_limit:
    sweep: {t: [5248, 17200, 49390, 72280]}
    measures:
      R: S(t)
      R_low: R * (1 - z * sqrt(sum(i in 1..31, if(field.failed[i] and field.time[i] <= t, G(field.time[i]), 0))))
    published:
      - where: Kaplan–Meier
        values: |
          t      R         R_low
          5248   0.964286  0.895548
          17200  0.845217  0.705334
          49390  0.685353  0.48621
          72280  0.539715  0.300949
  uncensored:
    measures:
      eta: complete.value(scale)
      eta_error: complete.error(scale)
      eta_low: eta * exp(-z * eta_error / eta)
      eta_high: eta * exp(z * eta_error / eta)
      beta: complete.value(shape)
      beta_error: complete.error(shape)
      beta_low: beta * exp(-z * beta_error / beta)
      beta_high: beta * exp(z * beta_error / beta)
      loglik: complete.loglik()
      AICc: complete.aicc()
      BIC: complete.bic()
    published:
      - where: Fitting, example 1
        values: |
          eta     eta_error  eta_low  eta_high  beta     beta_error  beta_low  beta_high  loglik    AICc    BIC
          51.858  3.55628    45.3359  59.3183   2.80086  0.41411     2.09624   3.74233    -129.063  262.57  264.928
  survival:
    sweep: {t: "linspace(1000, 150000, 150)"}
    measures:
      fitted: survival(vehicles.law(), t)
      observed: S(t)
      low: vehicles.lower(fitted)
      high: vehicles.upper(fitted)
figures:
  Survival of the vehicles: {experiment: survival, x: t, y: fitted, band: [low, high], also: [{experiment: survival, y: observed}], x_label: Miles, y_label: Survival}
