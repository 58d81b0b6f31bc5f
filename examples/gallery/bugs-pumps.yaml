spec: 1
title: Failure rates of ten pumps, by a hierarchical model
source: >-
  The example "Pumps" in volume 1 of the BUGS examples, as a public Python port of those examples for the package bumps quotes the output
  of OpenBUGS. The manual was not seen.
notes:
  - Pump $i$ has $x_i$ failures in the time $t_i$, at a rate that is gamma with the shape $a$ and the rate $b$. That rate is integrated out of $L$.
  - The printed values come of 10,000 draws of a Markov chain, and are a model-labelled transcription.
parameters:
  t: [94.3, 15.7, 62.9, 126, 5.24, 31.4, 1.05, 1.05, 2.1, 10.5]
  x: [5, 1, 5, 14, 3, 19, 1, 1, 4, 22]
  A: exponential(mean = 1)
  B: gamma(shape = 0.1, scale = 1)
  L(a, b): prod(i in 1..10, gamma(a + x[i]) / gamma(a) * b^a / (b + t[i])^(a + x[i]))
  Z: expectation(a in A, b in B, L(a, b))
experiments:
  hyperparameters:
    measures:
      a_mean: expectation(a in A, b in B, a * L(a, b)) / Z
      a_sd: sqrt(expectation(a in A, b in B, a^2 * L(a, b)) / Z - a_mean^2)
      b_mean: expectation(a in A, b in B, b * L(a, b)) / Z
      b_sd: sqrt(expectation(a in A, b in B, b^2 * L(a, b)) / Z - b_mean^2)
    published:
      - where: Shape and rate
        approximate: true
        values: |
          a_mean  a_sd    b_mean  b_sd
          0.6951  0.2764  0.9189  0.542
  pumps:
    sweep: {j: [1, 5, 10]}
    measures:
      rate_mean: expectation(a in A, b in B, (a + x[j]) / (b + t[j]) * L(a, b)) / Z
      rate_sd: sqrt(expectation(a in A, b in B, (a + x[j]) * (a + x[j] + 1) / (b + t[j])^2 * L(a, b)) / Z - rate_mean^2)
    published:
      - where: Failure rates
        approximate: true
        values: |
          j   rate_mean  rate_sd
          1   0.05981    0.02518
          5   0.5977     0.3124
          10  1.984      0.4212
