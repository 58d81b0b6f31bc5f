spec: 1
title: Reliability and redundancy chosen together
source: >-
  Two benchmarks that the tests of RePyability (https://github.com/derrynknife/RePyability) credit to F. A. Tillman, C.-L. Hwang and
  W. Kuo (1977) and to M. Hikita and others. The papers were not seen.
notes:
  - The printed values are a model-labelled transcription. A slip in them may be the copyist's.
  - The overspeed system has two equal optima, since its second and fourth stages have the same cost and volume.
parameters:
  k: length(alpha)
  R: prod(i in 1..k, 1 - (1 - r[i])^n[i])
  volume: sum(i in 1..k, v[i] * n[i]^2)
  cost: sum(i in 1..k, alpha[i] * (-1000 / ln(r[i]))^1.5 * (n[i] + exp(n[i] / 4)))
  weight: sum(i in 1..k, w[i] * n[i] * exp(n[i] / 4))
  alpha: [2.33e-5, 1.45e-5, 0.541e-5, 8.05e-5, 1.95e-5]
  v: [1, 2, 3, 4, 2]
  w: [7, 8, 8, 6, 9]
  V: 110
  C: 175
  W: 200
cases:
  system:
    series: {}
    overspeed: {alpha: [1e-5, 2.3e-5, 0.3e-5, 2.3e-5], v: [1, 2, 3, 2], w: [6, 6, 8, 7], V: 250, C: 400, W: 500}
optima:
  best:
    maximise: R
    over:
      n: {for: i in 1..k, in: whole 1..10}
      r: {for: i in 1..k, in: 0.5..1 - 1e-6}
    subject_to: [volume <= V, cost <= C, weight <= W]
experiments:
  systems:
    sweep: {system: [series, overspeed]}
    measures:
      reliability: best.value(R)
    published:
      - where: Greatest reliability
        values: |
          system     reliability
          series     0.931682
          overspeed  0.99995467
  stages:
    sweep: {stage: 1..5}
    measures:
      units: best.value(n[stage])
      each: best.value(r[stage])
    published:
      - where: Series system
        values: |
          stage  units  each
          1      3      0.779427
          2      2      0.871837
          3      2      0.902885
          4      3      0.711403
          5      3      0.787800
    errata:
      - {at: {stage: 1}, measure: each, printed: "0.779427", correct: "0.77939888", reason: The source holds each reliability only to 1e-4.}
      - {at: {stage: 5}, measure: each, printed: "0.787800", correct: "0.78779949", reason: The source holds each reliability only to 1e-4.}
