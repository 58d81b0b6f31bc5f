# 1 - 0.7 - 0.3 is 5.6e-17 in doubles, but it makes no edge to the absorbing state.
# By renewal, steady(up) = 1 / (1 + lam) and time_to(safe) = (1 / lam + r) / c.
spec: 1
parameters: {c: 0.7, r: 0.3, lam: 0.001}
models:
  m:
    states: [up, safe, reboot, unsafe]
    transitions:
      - {from: up, rate: c * lam, to: safe}
      - {from: up, rate: r * lam, to: reboot}
      - {from: up, rate: (1 - c - r) * lam, to: unsafe}
      - {from: [safe, reboot], rate: 1, to: up}
experiments:
  x:
    measures: {A: m.steady(up), T: m.time_to(safe)}
    published:
      - where: Closed form
        values: |
          A         T
          0.999001  1429
