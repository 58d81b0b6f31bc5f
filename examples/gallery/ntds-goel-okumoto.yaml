spec: 1
title: Reliability growth of a naval program
source: >-
  A. L. Goel and K. Okumoto (1979), which was not seen. The values are from the public course page "Worked Case: When to Stop
  Testing a Module".
notes:
  - The failures are a Poisson process, and the test ends with the last of them. Times are in days.
  - The printed values are a model-labelled transcription. A slip in them may be the copyist's.
notation: {GO: Goel–Okumoto, MO: Musa–Okumoto, lambda0: $\lambda_0$}
parameters:
  gaps: [9, 12, 11, 4, 7, 2, 5, 8, 5, 7, 1, 6, 1, 9, 4, 1, 3, 3, 6, 1, 11, 33, 7, 91, 2, 1]
  days: list(i in 1..26, sum(j in 1..i, gaps[j]))
  T: 250
  m(t): a * (1 - exp(-b * t))
  z(t): a * b * exp(-b * t)
  M(t): ln(1 + lambda0 * theta * t) / theta
  Z(t): lambda0 / (1 + lambda0 * theta * t)
fits:
  GO: {loglik: "sum(t in days, ln(z(t))) - m(T)", over: {a: 0..inf, b: 0..inf}}
  MO: {loglik: "sum(t in days, ln(Z(t))) - M(T)", over: {lambda0: 0..inf, theta: 0..inf}}
experiments:
  exponential:
    measures:
      a: GO.value(a)
      b: GO.value(b)
      loglik: GO.loglik()
      intensity: GO.value(z(T))
      release: GO.value(root(t in 0..5000, z(t) - 0.02))
    published:
      - where: Worked case, Goel–Okumoto
        values: |
          a      b        loglik  intensity  release
          33.99  0.00579  -82.69  0.0463     395
  logarithmic:
    measures:
      lambda0: MO.value(lambda0)
      theta: MO.value(theta)
      loglik: MO.loglik()
      intensity: MO.value(Z(T))
      release: MO.value(root(t in 0..5000, Z(t) - 0.02))
    published:
      - where: Worked case, Musa–Okumoto
        values: |
          lambda0  theta   loglik  intensity  release
          0.1907   0.0427  -83.09  0.0628     1047
  trend:
    measures: {Laplace: "(sum(i in 1..25, days[i]) / 25 - T / 2) / (T / sqrt(300))"}
    published:
      - where: Worked case, trend
        values: |
          Laplace
          -2.45
  growth:
    sweep: {t: "linspace(0, 250, 251)"}
    measures:
      observed: sum(day in days, day <= t)
      GO: GO.value(m(t))
      MO: MO.value(M(t))
figures:
  Failures so far: {experiment: growth, x: t, x_label: Day, y_label: Failures}
