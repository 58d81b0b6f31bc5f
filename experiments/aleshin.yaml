spec: 1
title: A restorable system whose spares are not restored
source: E. A. Aleshin, "Reliability calculation of restorable systems with nonrestorable reserve" (in Russian), 2012.

notes:
  - The printed values and formulas are a model-labelled transcription of the paper's extracted text.
  - >-
    That text has no pictures. Figures 1 and 2, the state graphs, are drawn from the models. The curves of $K(t)$ and
    $S_N(t)$ go beyond the paper.
  - The closed forms divide by zero at $\lambda = \mu$. The chain does not, and one of the curves shows that case.
  - In (3), the second sum is printed with the upper limit $(k - 1)/2$, which is read as its whole part.
  - In the model with distinct rates, lists count from 1, so $w_{i+1}$ is the paper's $\omega_i$.

notation:
  t: $t$
  μ: $\mu$
  n: $n$
  K: $K(t)$
  S: $S_N(t)$
  p_N: $p_N(t)$
  T_N: $T_N$
  T_up: $T_\Sigma$

parameters:
  n: 5                          # spares
  N: 2 * n + 1                  # the final state
  λ: 0.05                       # failure rate, an hour
  μ: 5                          # replacement rate
  ω0: 0.1                       # distinct rates, for (1) and (2)
  ω1: 1
  ω2: 0.3
  ω3: 2
  ω4: 0.5
  w: [ω0, ω1, ω2, ω3, ω4]

models:
  system:
    variables: {H: 0..N}
    transitions:
      - {when: up, rate: λ, set: {H: H + 1}}
      - {when: not up and H < N, rate: μ, set: {H: H + 1}}
    labels:
      up: mod(H, 2) == 0

  distinct:
    variables: {H: 0..5}
    transitions:
      - {when: H < 5, rate: "w[H + 1]", set: {H: H + 1}}

experiments:
  example:
    sweep: {t: 30}
    measures:
      K: system.at(t, up)
      p_N: system.at(t, H == N)
      T_N: system.time_to(H == N)
      T_up: system.accumulated_until(H == N, up)
    published:
      - where: Worked example
        caption: Five spares, with $\lambda = 0.05$ and $\mu = 5$ an hour. Times are in hours.
        values: |
          t   K      p_N    T_N  T_up
          30  0,986  0,004  220  120
    errata:
      - measure: T_N
        printed: 220
        correct: 121.000
        reason: The paper's own formula (8) gives 121; 220 results from taking $\lambda$ for $\mu$.

  curves:
    sweep:
      μ: [5, 0.5, 0.05]
      t: linspace(0, 400, 201)
    measures:
      K: system.at(t, up)
      S: system.survival(t, H == N)

diagrams:
  Figure 1:
    model: system
    caption: The system with the example's five spares.
    symbol: H
    column: floor(H / 2)
    row: mod(H, 2)
  Figure 2:
    model: distinct
    caption: The same chain for two spares, as a pure death process with a rate of its own in each state.
    symbol: H
    failed: mod(H, 2) == 1

values:
  mean_life: {of: system.time_to(H == N), decimals: 0}

figures:
  Availability:
    experiment: curves
    caption: The probability of being up, for the example's replacement rate and two slower ones.
    x: t
    x_label: $t$, hours
    y: K
  Survival:
    experiment: curves
    caption: The probability that the last spare has not failed yet.
    x: t
    x_label: $t$, hours
    y: S

extracted: true
formulas:
  - where: (1)
    of: distinct.at(t, H == k)
    symbols:
      <<: &distinct {ω0: 0.05..0.15, ω1: 0.9..1.3, ω2: 0.2..0.35, ω3: 1.8..3, ω4: 0.45..0.7, t: 1..30}
      k: [1, 2, 3, 4]
    printed: >-
      prod(j in 1..k, w[j])
      * sum(i in 1..k + 1, exp(-w[i] * t) / (prod(l in 1..i - 1, w[l] - w[i]) * prod(l in i + 1..k + 1, w[l] - w[i])))
  - where: (2)
    of: distinct.at(t, H == 5)
    symbols: *distinct
    printed: >-
      1 - prod(j in 1..5, w[j])
      * sum(i in 1..5, exp(-w[i] * t) / (w[i] * prod(l in 1..i - 1, w[l] - w[i]) * prod(l in i + 1..5, w[l] - w[i])))

  - where: (3)
    of: system.at(t, H == k)
    symbols:
      <<: &rates {λ: 0.1..0.4, μ: 1..3, t: 3..20}
      k: [0, 2, 4, 6, 8, 10]
    with: {h: k / 2, x: (μ - λ) * t}
    printed: >-
      (λ * μ)^h / (λ - μ)^k * (
      exp(-λ * t) * sum(i in 0..h, (-1)^i * binomial(h - 1 + i, h - i) * (x^(h - i) / factorial(h - i)))
      + (-1)^(h - 1) * exp(-μ * t) * sum(i in 0..h - 1, binomial(h + i, h) * (x^(h - i - 1) / factorial(h - i - 1))))
    corrected: >-
      (λ * μ)^h / (λ - μ)^k * (
      exp(-λ * t) * sum(i in 0..h, (-1)^i * binomial(h - 1 + i, i) * (x^(h - i) / factorial(h - i)))
      + (-1)^(h - 1) * exp(-μ * t) * sum(i in 0..h - 1, binomial(h + i, h) * (x^(h - i - 1) / factorial(h - i - 1))))
    reason: In the text we have, the first binomial coefficient has the wrong lower number.

  - where: (4)
    of: system.at(t, H == k)
    symbols: {<<: *rates, k: [1, 3, 5, 7, 9]}
    with: {h: (k - 1) / 2, x: (μ - λ) * t}
    printed: >-
      λ * (λ * μ)^h / (λ - μ)^k * (
      exp(-λ * t) * sum(i in 0..h, (-1)^i * binomial(h + i, h - i) * (x^(h - i) / factorial(h - i)))
      + (-1)^(h + 1) * exp(-μ * t) * sum(i in 0..h, binomial(h + i, h) * (x^(h - i) / factorial(h - i))))
    corrected: >-
      λ * (λ * μ)^h / (μ - λ)^k * (
      exp(-λ * t) * sum(i in 0..h, (-1)^i * binomial(h + i, i) * (x^(h - i) / factorial(h - i)))
      + (-1)^(h + 1) * exp(-μ * t) * sum(i in 0..h, binomial(h + i, h) * (x^(h - i) / factorial(h - i))))
    reason: >-
      In the text we have, the first binomial coefficient has the wrong lower number, and the leading denominator the
      wrong sign.

  - where: (5)
    of: system.at(t, H == N)
    symbols: {<<: *rates, n: [1, 2, 3, 5]}
    with:
      d: μ - λ
      A: >-
        sum(i in 0..n, sum(j in 0..i,
        λ^(n - i) / factorial(n - i) * sum(j in 0..i, (-1)^j * binomial(n - 1 + j, n - i) * (λ / d)^j)))
      B: >-
        sum(i in 0..n - 1, sum(j in 0..i,
        μ^(n - i - 1) / factorial(n - i - 1) * sum(j in 0..i, binomial(n + j, i) * (μ / d)^j)))
      A_right: >-
        sum(i in 0..n, (λ * t)^(n - i) / factorial(n - i) * sum(j in 0..i, (-1)^j * binomial(n - 1 + j, j) * (λ / d)^j))
      B_right: >-
        sum(i in 0..n - 1, (μ * t)^(n - i - 1) / factorial(n - i - 1) * sum(j in 0..i, binomial(n + j, j) * (μ / d)^j))
    printed: 1 - 1 / d^n * (μ^n * exp(-λ * t) * A + (-1)^(n + 1) * (λ^(n + 1) / d) * exp(-μ * t) * B)
    corrected: 1 - 1 / d^n * (μ^n * exp(-λ * t) * A_right + (-1)^(n + 1) * (λ^(n + 1) / d) * exp(-μ * t) * B_right)
    reason: >-
      In the text we have, the powers lack $t$, both binomial coefficients have the wrong lower number, and each sum
      over $j$ stands twice.

  - where: (6)
    of: system.at(t, up)
    symbols: *rates
    printed: sum(j in 0..n, system.at(t, H == 2 * j))
  - where: (7), the limit of (6)
    of: system.steady(up)
    symbols: &sizes {λ: 0.01..1, μ: 0.1..10, n: [0, 1, 5]}
    printed: 0
  - where: (8), time to the final failure
    of: system.time_to(H == N)
    symbols: *sizes
    printed: sum(k in 0..N - 1, 1 / if(mod(k, 2) == 0, λ, μ))
  - where: (8), time spent up
    of: system.accumulated_until(H == N, up)
    symbols: *sizes
    printed: sum(j in 0..n, 1 / λ)

  - where: Worked example, $p_0$
    of: system.at(t, H == 0)
    symbols: *rates
    printed: exp(-λ * t)
  - where: Worked example, $p_1$
    of: system.at(t, H == 1)
    symbols: *rates
    printed: λ / (μ - λ) * (exp(-λ * t) - exp(-μ * t))
  - where: Worked example, $p_2$
    of: system.at(t, H == 2)
    symbols: *rates
    printed: λ * μ / (μ - λ)^2 * (exp(-λ * t) * ((μ - λ) * t - 1) + exp(-μ * t))
  - where: Worked example, $p_{10}$
    of: system.at(t, H == 10)
    symbols: *rates
    with:
      x: (μ - λ) * t
      A: x^5 / 120 - 5 / 24 * x^4 + 5 / 2 * x^3 - 35 / 2 * x^2 + 70 * x - 126
      B: x^4 / 24 + x^3 + 21 / 2 * x^2 + 56 * x + 126
    printed: (λ * μ)^5 / (μ - λ)^10 * (exp(-λ * t) * A - exp(-μ * t) * B)
    corrected: (λ * μ)^5 / (μ - λ)^10 * (exp(-λ * t) * A + exp(-μ * t) * B)
    reason: In the text we have, the term with $e^{-\mu t}$ has the wrong sign.
