# The work of peers/optima.py: the series system of Tillman, Hwang and Kuo (1977).
spec: 1
parameters:
  alpha: [2.33e-5, 1.45e-5, 0.541e-5, 8.05e-5, 1.95e-5]
  v: [1, 2, 3, 4, 2]
  w: [7, 8, 8, 6, 9]
  R: prod(i in 1..5, 1 - (1 - r[i])^n[i])
  volume: sum(i in 1..5, v[i] * n[i]^2)
  cost: sum(i in 1..5, alpha[i] * (-1000 / ln(r[i]))^1.5 * (n[i] + exp(n[i] / 4)))
  weight: sum(i in 1..5, w[i] * n[i] * exp(n[i] / 4))
optima:
  best:
    maximise: R
    over:
      n: {for: i in 1..5, in: whole 1..10}
      r: {for: i in 1..5, in: 0.5..0.999999}
    subject_to: [volume <= 110, cost <= 175, weight <= 200]
