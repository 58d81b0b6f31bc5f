spec: 1
title: Two units with fuzzy rates
source: A made-up instance of the papers that find the α-cuts of a measure by parametric programming.
notes:
  - Each rate is a triangular fuzzy number. The α-cut of a measure is its range while each rate moves in its own α-cut.
  - A failure that is not covered takes the system down for a reboot, during which nothing is repaired.
parameters:
  lam: 0.01
  mu: 0.5
  c: 0.9
  beta: 3
  alpha: 0
  lo(x): x[1] + alpha * (x[2] - x[1])
  hi(x): x[3] - alpha * (x[3] - x[2])
  L: [0.005, 0.01, 0.02]
  M: [0.3, 0.5, 0.8]
  C: [0.8, 0.9, 0.95]
  B: [2, 3, 5]
  U: pair.steady(reboot or none)
  cost: 10000 * U + 10 * mu
models:
  pair:
    states: [two, reboot, one, none]
    transitions:
      - {from: two, to: one, rate: 2 * lam * c}
      - {from: two, to: reboot, rate: 2 * lam * (1 - c)}
      - {from: reboot, to: one, rate: beta}
      - {from: one, to: none, rate: lam}
      - {from: one, to: two, rate: mu}
      - {from: none, to: one, rate: mu}
experiments:
  cuts:
    sweep: {alpha: [0, 0.25, 0.5, 0.75, 1]}
    measures:
      U_low: minimum(lam in lo(L)..hi(L), mu in lo(M)..hi(M), c in lo(C)..hi(C), beta in lo(B)..hi(B), U)
      U_high: maximum(lam in lo(L)..hi(L), mu in lo(M)..hi(M), c in lo(C)..hi(C), beta in lo(B)..hi(B), U)
      cost_low: minimum(lam in lo(L)..hi(L), mu in lo(M)..hi(M), c in lo(C)..hi(C), beta in lo(B)..hi(B), cost)
      cost_high: maximum(lam in lo(L)..hi(L), mu in lo(M)..hi(M), c in lo(C)..hi(C), beta in lo(B)..hi(B), cost)
figures:
  Cuts of the cost: {x: alpha, y: [cost_low, cost_high]}
