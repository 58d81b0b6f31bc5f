# 1 - 0.9 - 0.1 is -2.8e-17 in doubles, but it is no negative rate.
# By the balance equations, A = 1 / (1 + lam + 99 (1 - c - r) lam).
spec: 1
parameters: {r: 0.1, lam: 0.001}
models:
  m:
    states: [up, safe, reboot, unsafe]
    transitions:
      - {from: up, rate: c * lam, to: safe}
      - {from: up, rate: r * lam, to: reboot}
      - {from: up, rate: (1 - c - r) * lam, to: unsafe}
      - {from: [safe, reboot], rate: 1, to: up}
      - {from: unsafe, rate: 0.01, to: up}
experiments:
  x:
    sweep: {c: [0.7, 0.8, 0.9]}
    measures: {A: m.steady(up)}
