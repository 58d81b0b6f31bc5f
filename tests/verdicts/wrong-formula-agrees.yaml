# Two formulas that double a tiny probability of failure.
spec: 1
models:
  m: {states: [up, down], transitions: [{from: up, to: down, rate: lam}]}
formulas:
  - where: (1)
    of: m.survival(t, down)
    symbols: {lam: 1e-10..1e-9, t: 1..10}
    printed: exp(-2 * lam * t)
  - where: (2)
    of: 1 - exp(-lam * t)
    symbols: {lam: 1e-20..1e-18, t: 1..10}
    printed: 1 - exp(-2 * lam * t)
