spec: 1
title: Two units, repaired by a master and a trainee
source: >-
  A. I. Kovalenko and V. P. Smolich, "Reliability analysis of a two-unit system served by two repairmen" (in Russian),
  2000.

notes:
  - The formulas are a model-labelled transcription of the paper's extracted text.
  - That text has no pictures, so the state graph is rebuilt from the paper's rules.
  - The paper prints no numbers. Every table, and every figure but the state graph, goes beyond it.
  - >-
    The paper poses general repair times and solves exponential ones. As in its equations, a master who takes a unit
    over from the trainee starts afresh: the time that the trainee has spent affects no rate.
  - >-
    The paper concludes that the mean time between failures $T$ does not depend on the trainee. That holds for an
    exponential master, whatever the trainee's law, and fails for any other master tried here. When the trainee restores
    the system, the master is partway through a repair, and how far depends on how long the trainee took. Only an
    exponential repair time forgets that.

notation:
  α: $\alpha$
  μ0: $\mu_0$
  μ1: $\mu_1$
  K: $K$
  T: $T$
  s0: "$0$"
  s1: "$1$"
  s2: "$2$"
  s3: "$3$"
  s4: "$4$"
  q0: $\bar p_0$
  q1: $\bar p_1$
  master: Master
  trainee: Trainee
  fixed: deterministic
  weibull: Weibull, shape 2
  lognormal: lognormal, $\sigma = 1$

parameters:
  α: 0.25                       # failure rate of a unit
  μ0: 1                         # the master's rate of repair
  μ1: 0.5                       # the trainee's
  B0: exponential(rate = μ0)    # the laws of their repair times
  B1: exponential(rate = μ1)

cases:
  master:
    exponential: {}
    fixed: {B0: deterministic(value = 1 / μ0)}
    weibull: {B0: "weibull(shape = 2, mean = 1 / μ0)"}
    lognormal: {B0: "lognormal(sigma = 1, mean = 1 / μ0)"}
  trainee:
    exponential: {}
    fixed: {B1: deterministic(value = 1 / μ1)}
    lognormal: {B1: "lognormal(sigma = 1, mean = 1 / μ1)"}

models:
  markov:
    states: [s0, s1, s2, s3, s4]
    transitions:
      - {from: s0, to: s1, rate: 2 * α}
      - {from: s1, to: s0, rate: μ0}
      - {from: s1, to: s2, rate: α}
      - {from: s2, to: s1, rate: μ1}
      - {from: s2, to: s3, rate: μ0}
      - {from: s3, to: s0, rate: μ0}
      - {from: s3, to: s4, rate: α}
      - {from: s4, to: s3, rate: μ0 + μ1}
    labels:
      up: s0 or s1 or s3

  general:
    variables:
      failed: 0..2
      handed: 0..1              # 1 in states 3 and 4, where the master has taken over from the trainee
    transitions:
      - {when: failed < 2, rate: (2 - failed) * α, set: {failed: failed + 1}}
      - {when: failed > 0, after: B0, set: {failed: failed - 1, handed: failed - 1}}
      - {when: failed == 2, after: B1, set: {failed: 1}}
    labels:
      up: failed < 2

experiments:
  rates:
    sweep: {α: [0.01, 0.1, 0.25, 0.5], μ1: [0.1, 0.5, 1]}
    measures: &of_markov
      K: markov.steady(up)
      T: markov.sojourn(up)
  curves:
    sweep: {μ1: [0.1, 0.5, 1], α: "logspace(0.01, 1, 61)"}
    measures: *of_markov
  plane:
    sweep: {α: "logspace(0.01, 1, 41)", μ1: "logspace(0.1, 100, 41)"}
    measures: {K: markov.steady(up)}
  laws:
    sweep: {master: all, trainee: all, μ1: [0.5, 5]}
    measures: &of_general
      K: general.steady(up)
      T: general.sojourn(up)
  trainees:
    sweep: {master: all, μ1: "logspace(0.1, 100, 61)"}
    measures: *of_general
  two_clocks:
    sweep: {master: fixed, trainee: all, μ1: "logspace(0.1, 100, 10)"}
    measures:
      T: general.sojourn(up)

tables:
  Exponential repairs:
    experiment: rates
    caption: Availability $K$ and mean time between failures $T$ for $\mu_0 = 1$. $T$ is the same for every trainee.
    across: [measure, μ1]
    decimals: {K: 6, T: 0}
  Availability by law:
    experiment: laws
    caption: $K$ for $\alpha = 0.25$, with mean repair times of 1 for the master and $1 / \mu_1$ for the trainee.
    measures: K
    across: μ1
  Time between failures by law:
    experiment: laws
    caption: $T$ in the same cases. Only with an exponential master is it the same for every trainee.
    measures: T
    across: μ1

diagrams:
  Figure 1:
    model: markov
    caption: The five states, with exponential repairs. The master works in all but the first, and the trainee in 2 and 4.
    column: if(s0, 0, if(s1 or s3, 1, 2))
    row: s3 or s4

figures:
  Availability:
    experiment: curves
    caption: $K$ against the failure rate, for exponential repairs with $\mu_0 = 1$.
    x: α
    y: K
    log: x
    nines: true
  Time between failures:
    experiment: curves
    caption: $T$ against the failure rate, for exponential repairs with $\mu_0 = 1$. It is the same for every trainee.
    at: {μ1: 0.5}
    x: α
    y: T
    log: [x, y]
  Availability by both rates:
    experiment: plane
    caption: $K$ over the failure rate and the trainee's rate of repair, for exponential repairs with $\mu_0 = 1$.
    x: α
    y: μ1
    z: K
    log: [x, y]
    nines: true
  Availability by master:
    experiment: trainees
    caption: $K$ against the rate of an exponential trainee, for four laws of the master, $\alpha = 0.25$ and $\mu_0 = 1$.
    x: μ1
    y: K
    log: x
  Time between failures by master:
    experiment: trainees
    caption: $T$ in the same cases, solved exactly. It is level only for an exponential master.
    x: μ1
    y: T
    log: x
  Two general laws:
    experiment: two_clocks
    caption: >-
      $T$ against the trainee's speed, for a deterministic master and three laws of the trainee. Unless the trainee is
      exponential, two clocks run at once.
    x: μ1
    log: x

extracted: true
formulas:
  - where: Transform of $p_0$
    of: markov.laplace(s, s0)
    symbols: &transformed {α: 0.05..2, μ0: 0.1..5, μ1: 0.1..5, s: 0.05..5}
    with: &transforms
      λ: s + μ0 + μ1
      q0: markov.laplace(s, s0)
      q1: markov.laplace(s, s1)
    printed: (λ * (s + μ0) + s * α) / (s * ((λ + α) * (s + 2 * α) + λ * μ0))
  - where: Transform of $p_1$
    of: markov.laplace(s, s1)
    symbols: *transformed
    with: *transforms
    printed: 2 * α * λ * q0 / ((λ + α) * (s + μ0))
  - where: Transform of $p_2$
    of: markov.laplace(s, s2)
    symbols: *transformed
    with: *transforms
    printed: 2 * α^2 * q1 / ((λ + α) * (s + μ0))
    corrected: 2 * α^2 * q0 / ((λ + α) * (s + μ0))
    reason: In the text we have, $\bar p_1$ stands for $\bar p_0$.
  - where: Transform of $p_3$
    of: markov.laplace(s, s3)
    symbols: *transformed
    with: *transforms
    printed: 2 * α^2 * λ * μ0 * q0 / ((λ + α) * (s + μ0) * (λ * (λ + μ0) + s * α))
    corrected: 2 * α^2 * λ * μ0 * q0 / ((λ + α) * (s + μ0) * (λ * (s + μ0) + s * α))
    reason: In the text we have, $\lambda + \mu_0$ stands for $s + \mu_0$.
  - where: Transform of $p_4$
    of: markov.laplace(s, s4)
    symbols: *transformed
    with: *transforms
    printed: 2 * α^3 * μ0 * q1 / ((λ + α) * (s + μ0) * (λ * (λ + μ0) + s * α))
    corrected: 2 * α^3 * μ0 * q0 / ((λ + α) * (s + μ0) * (λ * (s + μ0) + s * α))
    reason: In the text we have, $\bar p_1$ stands for $\bar p_0$, and $\lambda + \mu_0$ for $s + \mu_0$.

  - where: Stationary $p_0$
    of: markov.steady(s0)
    symbols: &rates {α: 0.01..2, μ0: 0.1..5, μ1: 0.1..5}
    printed: μ0 * (μ0 + μ1) / (μ0 * (μ0 + μ1) + 2 * α * (μ0 + μ1 + α))
  - where: Stationary $p_1$
    of: markov.steady(s1)
    symbols: *rates
    printed: 2 * α * (μ0 + μ1)^2 / ((μ0 + μ1 + α) * (μ0 * (μ0 + μ1) + 2 * α * (μ0 + μ1 + α)))
  - where: Stationary $p_2$
    of: markov.steady(s2)
    symbols: *rates
    printed: &p2 2 * α^2 * (μ0 + μ1) / ((μ0 + μ1 + α) * (μ0 * (μ0 + μ1) + 2 * α * (μ0 + μ1 + α)))
  - where: Stationary $p_3$
    of: markov.steady(s3)
    symbols: *rates
    printed: *p2
  - where: Stationary $p_4$
    of: markov.steady(s4)
    symbols: *rates
    printed: 2 * α^3 / ((μ0 + μ1 + α) * (μ0 * (μ0 + μ1) + 2 * α * (μ0 + μ1 + α)))
  - where: Failure flow $\Lambda$
    of: markov.frequency(up, not up)
    symbols: *rates
    printed: α * (markov.steady(s1) + markov.steady(s3))
  - where: Availability $K$
    of: markov.steady(up)
    symbols: *rates
    printed: (μ0 + μ1) * (2 * α + μ0) / (μ0 * (μ0 + μ1) + 2 * α * (μ0 + μ1 + α))
  - where: Mean time between failures $T$
    of: markov.sojourn(up)
    symbols: *rates
    printed: &T (2 * α + μ0) / (2 * α^2)
  - where: $T$, for an exponential master and a general trainee (beyond the paper)
    of: general.sojourn(up)
    symbols: {<<: *rates, trainee: all}
    printed: *T
