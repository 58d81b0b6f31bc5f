# Formulas and a printed table with no model, as a new user would write them.
spec: 1
title: Handbook formulas for k-out-of-n systems
parameters: {n: 5, k: 3, lambda0: 2e-6, E_a: 0.7, k_B: 8.617e-5, T_ref: 298}
experiments:
  arrhenius:
    sweep: {T: [298, 323, 348, 373], t: [1e3, 1e5]}
    measures:
      pi_T: exp(E_a / k_B * (1 / T_ref - 1 / T))
      p: exp(-lambda0 * pi_T * t)
      R_sys: sum(i in k..n, binomial(n, i) * p^i * (1 - p)^(n - i))
    published:
      - where: Table 4
        at: {t: 1e3}
        values: |
          T    pi_T  p
          298  1.00  0.998
          323  8.25  0.948
          348  50.2  0.904
          373  24.0  0.619
  curve:
    sweep: {t: "logspace(1e2, 1e6, 41)", k: [1, 3, 5]}
    measures:
      Q_sys: sum(i in 0..k - 1, binomial(n, i) * exp(-lambda0 * t)^i * (1 - exp(-lambda0 * t))^(n - i))
formulas:
  - where: (2.1)
    of: sum(i in 2..3, binomial(3, i) * r^i * (1 - r)^(3 - i))
    symbols: {r: 0.1..0.99}
    printed: 3 * r^2 - 2 * r^3
  - where: (2.4)
    of: sum(i in k..n, 1 / (i * lam))
    symbols: {lam: 1e-4..1e-2}
    printed: (n - k + 1) / (n * lam)
  - where: (2.7)
    of: 1 - exp(-lam * tau / 2)
    symbols: {lam: 1e-7..1e-5, tau: 100..8760}
    printed: 1 / 2 * lam * tau
    approximate: true
figures:
  Figure 3: {experiment: curve, x: t, y_limits: [1e-12, auto]}
