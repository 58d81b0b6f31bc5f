# 0.07 * 100 is 7, so the target takes seven steps of mean 1.
spec: 1
parameters: {share: 0.07, n: 100, lam: 1}
models:
  m: {variables: {x: 0..n}, transitions: [{when: x < 20, rate: lam, set: {x: x + 1}}]}
experiments:
  e: {measures: {T: m.time_to(x >= share * n)}}
