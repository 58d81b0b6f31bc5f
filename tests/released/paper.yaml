# Format 1 as it was first released, with nearly every key. The files beside it are what that release made of it:
# `run` wrote manifest.json and the CSV files, and `check --format json` report.json. Change none of them.
spec: 1
title: A released spec
source: Written for this test
notes: [Every later release must read this file.]
notation: {lam: $\lambda$}
locale: en
parameters: {lam: 0.01, mu: 0.5, n: 2, weights: [1, 2], fixing: "exponential(rate = mu)"}
cases:
  crew: {slow: {mu: 0.25}, fast: {mu: 1}}
simulation: {seed: 7, relative_error: 0.05, absolute_error: 0, max_events: 1e8, force: false}
models:
  pair:
    variables: {failed: 0..n}
    initial: [{for: i in 0..0, probability: 1, state: {failed: i}}]
    transitions:
      - {when: not down, rate: (n - failed) * lam, set: {failed: failed + 1}}
      - {when: failed > 0, after: fixing, resume: false, branches: [{probability: 1, set: {failed: failed - 1}}]}
    labels: {down: failed == n}
  steps: {time: discrete, states: [up, out], initial: {up: 1}, matrix: [[rest, lam], [mu, rest]]}
  ageing: {states: [up, out], transitions: [{from: up, to: out, after: "weibull(shape = 2, scale = 100)"}]}
experiments:
  design:
    sweep: {crew: all, lam: [0.01, 0.02]}
    measures:
      life: pair.time_to(down)
      share: steps.steady(out)
      cost: "sum(i in 1..2, weights[i] * pair.steady(failed == i))"
    published:
      - where: Table 1
        caption: Mean lives.
        at: {crew: slow}
        values: |
          lam   life
          0.01  1400
          0.02  378.5
    errata:
      - {where: Table 1, at: {lam: 0.02}, measure: life, printed: "378.5", correct: 387.5, reason: Two digits are swapped.}
  mission:
    sweep: t ∈ <50, 100>
    measures: {worn: "ageing.reach(t, out)", alive: "pair.survival(t, down)"}
formulas:
  - {where: (1), of: pair.time_to(down), symbols: {lam: 0.001..1, mu: 0.1..2}, with: {a: 2 * lam^2}, printed: (3 * lam + mu) / a}
  - {where: (2), of: steps.steady(out), symbols: {lam: 0.001..0.5}, printed: lam / mu, corrected: lam / (lam + mu), reason: A term is missing.}
unknowns: {n: 1..4}
tables:
  Table 2: {experiment: design, measures: [share], digits: 3, down: [crew], across: [lam]}
figures:
  Figure 1: {experiment: mission, x: t, y: alive}
diagrams:
  Figure 2: {model: pair, failed: down, symbol: S}
values:
  life: {of: pair.time_to(down), at: {crew: fast}, digits: 3}
