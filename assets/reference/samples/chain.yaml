spec: 1
title: Two pumps and one fitter
source: A made-up example
notes: [The fitter repairs one pump at a time.]
parameters: {lam: 0.01, mu: 0.5, t: 1000}
notation: {U: '$\bar A$'}
units: {lam: 1/h, mu: 1/h}
cases:
  site: {onshore: {}, offshore: {mu: 0.1}}
models:
  pair:
    variables: {failed: 0..2}
    initial: {failed: 0}
    transitions:
      - {when: failed < 2, rate: (2 - failed) * lam, set: {failed: failed + 1}}
      - {name: repair, when: failed > 0, rate: mu, set: {failed: failed - 1}}
    labels: {down: failed == 2}
experiments:
  design:
    sweep: {site: all}
    measures: {U: pair.steady(down)}
    require: [U < 0.02]
  mission:
    sweep: {lam: "logspace(1e-4, 1e-2, 3)", t: "linspace(0, 5000, 11)"}
    measures: {R: "pair.survival(t, down)"}
values:
  life: {of: pair.time_to(down), at: {mu: 1}, digits: 3}
  share: {of: "pair.survival(t, down)", decimals: 2}
locale: en
formats: [docx]
