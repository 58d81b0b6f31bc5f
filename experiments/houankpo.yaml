spec: 1
title: Cold standby with priority and general repair times
source: >-
  H. G. K. Houankpo, D. V. Kozyrev, E. Nibasumba and M. N. B. Mouale, "Mathematical model of the reliability analysis
  of a heterogeneous duplicate data transmission system" (in Russian), Modern Information Technologies and IT-Education 16(2), 285–294, 2020.

notes:
  - The printed values and formulas are a model-labelled transcription of the paper's extracted text.
  - >-
    The paper does not state the shapes of its four repair laws. Weibull 1.6, Pareto 4, gamma 2.5 and lognormal
    $\sigma = 1$ are our assumption, fitted to the printed values. The matches for these laws rest on that fit.
  - >-
    Exact values come from the model, and Theorem 1 is checked against it. Approximate values put the Taylor series of
    order $np = 2$ for the transform $\tilde b$ into the theorem.
  - >-
    The series formulas are only approximate, so they are checked against the theorem with the series put in, for
    $C_{1,0} = 1$.
  - >-
    That text has no pictures, so the figures are rebuilt from their captions and cannot be compared with the originals.
    Their ranges, and the values of $EA_1$ in them, are our choice.

notation:
  law: Law
  method: Value
  series: approximate
  EA1: $EA_1$
  EA2: $EA_2$
  EB: $EB$
  C: $C_{1,0}$
  np: $np$
  weibull_shape: $k_{\mathrm{GW}}$
  pareto_shape: $k_{\mathrm{PAR}}$
  gamma_shape: $k_{\mathrm{G}}$
  b1: $\tilde b_1$
  b2: $\tilde b_2$
  π0: $\pi_0$
  π1: $\pi_1$
  π2: $\pi_2$
  availability: $1 - \pi_2$

parameters:
  EA1: 10                       # mean life of the main unit
  EA2: 25                       # and of the spare
  EB: 1                         # mean repair time
  λ1: 1 / EA1
  λ2: 1 / EA2
  B: exponential(mean = EB)
  np: 2
  by_series: false
  weibull_shape: 1.6
  pareto_shape: 4
  gamma_shape: 2.5
  σ: 1

  # Theorem 1 with the series in place of the transform, before it is normalised.
  s1: sum(k in 0..np, (-1)^k * moment(B, k) * λ1^k / factorial(k))
  s2: sum(k in 0..np, (-1)^k * moment(B, k) * λ2^k / factorial(k))
  w00: 1 / λ1
  w10: (1 - s2) / λ2
  w01: (1 - s2) / s1 * ((1 - s1) / λ1)
  w11: (1 + (s1 - 1) * s2) / s1 * moment(B, 1) - (1 - s2) / λ2
  w: w00 + w10 + w01 + w11

unknowns: {weibull_shape: 0.5..10, pareto_shape: 0.5..10, gamma_shape: 0.5..10, σ: 0.1..3}

cases:
  law:
    M: {}
    GW: {B: "weibull(shape = weibull_shape, mean = EB)"}
    PAR: {B: "pareto(shape = pareto_shape, mean = EB)"}
    G: {B: "gamma(shape = gamma_shape, mean = EB)"}
    LN: {B: "lognormal(sigma = σ, mean = EB)"}
  method:
    exact: {}
    series: {by_series: true}

models:
  pair:
    variables: {main: 0..1, spare: 0..1}         # 1 if that unit has failed
    transitions:
      - {when: main == 0, rate: λ1, set: {main: 1}}
      - {when: main == 1 and spare == 0, rate: λ2, set: {spare: 1}}
      - {when: main == 1, after: B, set: {main: 0}}
      - {when: main == 0 and spare == 1, after: B, set: {spare: 0}}
    labels:
      failed: main + spare

experiments:
  stationary:
    sweep: {EA1: [10, 25], EA2: [25, 10], law: all, method: all}
    measures:
      π0: if(by_series, w00 / w, pair.steady(failed == 0))
      π1: if(by_series, (w10 + w01) / w, pair.steady(failed == 1))
      π2: if(by_series, w11 / w, pair.steady(failed == 2))
      availability: π0 + π1
    published:
      - where: Table 1
        caption: Availability $1 - \pi_2$, exact and by the series of order 2, for $EB = 1$.
        measure: availability
        down: [EA1, EA2, method]
        across: law
        values: |
          law             M      GW     PAR    G      LN
          10  25  exact   0.996  0.997  0.998  0.997  0.995
          10  25  series  0.996  0.997  0.998  0.997  0.995
          25  25  exact   0.998  0.999  0.999  0.999  0.998
          25  25  series  0.998  0.999  0.999  0.999  0.998
          25  10  exact   0.996  0.997  0.998  0.997  0.996
          25  10  series  0.996  0.997  0.998  0.997  0.995
      - where: Table 2
        caption: Stationary probabilities of 0, 1 and 2 failed units, exact and by the series of order 2, for $EB = 1$.
        down: [law, method]
        across: [EA1, EA2, measure]
        values: |
          EA1          10     10     10     25     25     25     25     25     25
          EA2          25     25     25     25     25     25     10     10     10
          measure      π0     π1     π2     π0     π1     π2     π0     π1     π2
          M    exact   0.906  0.091  0.004  0.960  0.038  0.002  0.958  0.038  0.004
          M    series  0.906  0.090  0.004  0.960  0.038  0.002  0.958  0.038  0.004
          GW   exact   0.905  0.092  0.003  0.960  0.039  0.001  0.958  0.039  0.003
          GW   series  0.905  0.092  0.003  0.960  0.039  0.001  0.958  0.039  0.003
          PAR  exact   0.905  0.092  0.002  0.960  0.039  0.001  0.958  0.040  0.002
          PAR  series  0.905  0.092  0.002  0.960  0.039  0.001  0.958  0.040  0.002
          G    exact   0.905  0.092  0.003  0.960  0.039  0.001  0.958  0.039  0.003
          G    series  0.905  0.092  0.003  0.960  0.039  0.001  0.958  0.039  0.003
          LN   exact   0.906  0.089  0.005  0.960  0.038  0.002  0.958  0.037  0.004
          LN   series  0.906  0.089  0.005  0.960  0.038  0.002  0.958  0.036  0.005

  curves:
    sweep:
      law: [M, GW, G, LN]
      EA1: [10, 25]
      method: all
      EA2: logspace(2, 100, 61)
    measures:
      availability: if(by_series, (w00 + w10 + w01) / w, pair.steady(failed < 2))

diagrams:
  Figure 1:
    caption: The main unit is repaired first; 1 is a unit that has failed.
    failed: failed == 2

figures:
  Figure 2:
    experiment: curves
    caption: Availability against the relative speed of repair, for two mean lives of the main unit. GW and G nearly coincide.
    at: {method: exact}
    x: EA2
    x_label: &rho $\rho = EA_2 / EB$
    log: x
    panels: EA1
    printed: stationary
  Figure 3:
    experiment: curves
    caption: Availability against $\rho$, exact and by the series of order 2, for $EA_1 = 10$.
    at: {EA1: 10}
    x: EA2
    x_label: *rho
    log: x
    panels: law

extracted: true
formulas:
  - where: Theorem 1, $\pi_{0^*,0}$
    of: pair.steady(main == 0 and spare == 0)
    symbols: &anywhere {law: all, λ1: 0.01..1, λ2: 0.01..1, EB: 0.2..3}
    with: &theorem
      b1: lst(B, λ1)
      b2: lst(B, λ2)
      C: 1 / (1 / λ1 + (1 - b2) / b1 * ((1 - b1) / λ1) + (1 + (b1 - 1) * b2) / b1 * EB)
    printed: C * (1 / λ1)
  - where: Theorem 1, $\pi_{1^*,0}$
    of: pair.steady(main == 1 and spare == 0)
    symbols: *anywhere
    with: *theorem
    printed: C * ((1 - b2) / λ2)
  - where: Theorem 1, $\pi_{0^*,1}$
    of: pair.steady(main == 0 and spare == 1)
    symbols: *anywhere
    with: *theorem
    printed: C * ((1 - b2) / b1) * ((1 - b1) / λ1)
  - where: Theorem 1, $\pi_{1^*,1}$
    of: pair.steady(main == 1 and spare == 1)
    symbols: *anywhere
    with: *theorem
    printed: C * ((1 + (b1 - 1) * b2) / b1 * EB - (1 - b2) / λ2)

  - where: Series, $\pi_{0^*,0}$
    of: w00
    symbols: &rare {law: all, λ1: 0.01..0.3, λ2: 0.01..0.3, EB: 0.5..1.5, np: [1, 2, 3]}
    printed: 1 / λ1
  - where: Series, $\pi_{1^*,0}$
    of: w10
    symbols: *rare
    with: &sums
      S1: sum(k in 0..np, (-1)^k * moment(B, k) * (λ1^k / factorial(k)))
      S2: sum(k in 0..np, (-1)^k * moment(B, k) * (λ2^k / factorial(k)))
    printed: (1 - S2) / λ2
  - where: Series, $\pi_{0^*,1}$
    of: w01
    symbols: *rare
    with: *sums
    printed: (1 - S2) * (1 - S1) / (S1 * λ1)
  - where: Series, $\pi_{1^*,1}$
    of: w11
    symbols: {<<: *rare, np: [2, 3]}
    with: *sums
    printed: ((1 + (S1 - 1) * S2) * EB - (1 - S2)) / (S1 * λ2)
    corrected: (1 + (S1 - 1) * S2) / S1 * EB - (1 - S2) / λ2
    reason: >-
      The text we have is garbled here: the two fractions of the theorem have run together into one. The correction is
      the repaired form, which the tables follow.
