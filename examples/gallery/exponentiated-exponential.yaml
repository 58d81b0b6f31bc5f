spec: 1
title: An exponentiated exponential law
source: >-
  The examples of `expexpff1` in the R package VGAM, which quote R. D. Gupta and D. Kundu. Their paper was not seen.
notes:
  - The bearings' lives are in millions of revolutions, and the times between failures of air conditioning in hours.
  - The printed values are a model-labelled transcription. A slip in them may be the copyist's.
parameters:
  lives: [17.88, 28.92, 33.00, 41.52, 42.12, 45.60, 48.80, 51.84, 51.96, 54.12, 55.56, 67.80, 68.64, 68.64, 68.88, 84.12, 93.12, 98.64, 105.12, 105.84, 127.92, 128.04, 173.40]
cases:
  sample:
    bearings: {}
    air_conditioning:
      lives: [23, 261, 87, 7, 120, 14, 62, 47, 225, 71, 246, 21, 42, 20, 5, 12, 120, 11, 3, 14, 71, 11, 14, 11, 16, 90, 1, 16, 52, 95]
fits:
  GE:
    law: law(x in 0..inf, cdf = (1 - exp(-rate * x))^shape)
    over: {shape: 0..inf, rate: 0..inf}
    data: lives
experiments:
  estimates:
    sweep: {sample: all}
    measures:
      shape: GE.value(shape)
      rate: GE.value(rate)
      loglik: GE.loglik()
    published:
      - where: Help page
        unexplained: true
        values: |
          sample            shape   rate    loglik
          bearings          5.2589  0.0314  -112.9763
          air_conditioning  0.8130  0.0145  -152.264
  quality:
    sweep: {sample: all}
    measures:
      shape_error: GE.error(shape)
      rate_error: GE.error(rate)
      AIC: GE.aic()
      D: GE.ks()
      A2: GE.ad()
  shares:
    sweep: {sample: all, t: "linspace(0, 280, 141)"}
    measures: {observed: "cdf(empirical(lives), t)", fitted: "cdf(GE.law(), t)"}
figures:
  Fitted and observed shares: {experiment: shares, x: t, panels: sample, y_label: Share failed}
