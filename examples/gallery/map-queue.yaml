spec: 1
title: A queue with Markovian arrivals and services
source: The example of MAPMAP1 in the manual of BuTools (https://github.com/ghorvath78/butools at d4be9d1)
notes:
  - There is one server and unlimited room. The phase of the service stands still while the system is empty.
  - The matrices $D_0$ and $S_0$ hold the rates of changes without an event, and $D_1$ and $S_1$ those with one.
  - The printed values are a model-labelled transcription.
parameters:
  D0: [[-8, 1, 2], [0, -6, 4], [3, 0, -3]]
  D1: [[4, 1, 0], [0, 2, 0], [0, 0, 0]]
  S0: [[-10, 4], [0, -7]]
  S1: [[5, 1], [4, 3]]
models:
  queue:
    variables: {N: 0..inf, a: 1..3, s: 1..2}
    transitions:
      - {for: j in 1..3, when: j != a, rate: "D0[a][j]", set: {a: j}}
      - {for: j in 1..3, name: arrival, rate: "D1[a][j]", set: {a: j, N: N + 1}}
      - {for: j in 1..2, when: N > 0 and j != s, rate: "S0[s][j]", set: {s: j}}
      - {for: j in 1..2, when: N > 0, rate: "S1[s][j]", set: {s: j, N: N - 1}}
experiments:
  distribution:
    sweep: {n: 0..10}
    measures: {p: queue.steady(N == n)}
    published:
      - where: Distribution
        caption: The probability that $n$ customers are present.
        values: |
          n   p
          0   0.67697
          1   0.18891
          5   0.0053087
          10  5.5158e-05
  moments:
    sweep: {k: 1..5}
    measures: {m: queue.steady(N^k)}
    published:
      - where: Moments
        caption: The moment of order $k$ of the number present.
        values: |
          k  m
          1  0.54864
          2  1.306
          3  4.357
          4  19.193
          5  105.39
  sojourn:
    measures: {W: queue.steady(N) / queue.steady(firings(arrival))}
    published:
      - where: Sojourn
        caption: The mean time in the system, by Little's law.
        values: |
          W
          0.25908
figures:
  Number present: {experiment: distribution, x: n, y_label: Probability}
