spec: 1
title: A pipeline that stops when three neighbouring pumps are down
source: >-
  A script of the tool FIG, by Budde, Monti and D'Argenio, which credits J. Villén-Altamirano, Reliability Engineering and System
  Safety 95(3), 2010, 247–254. That paper was not seen, and no printed value was.
notes:
  - One crew finishes each repair, and then takes the failed pump with the least number. While it is idle, $j = 0$.
  - The script suggests 20 pumps. Their number here is our choice.
parameters:
  n: 10
  lam: 0.001
  repair: lognormal(mu = 1.21, sigma = 0.8)
models:
  line:
    variables:
      x: {for: i in 1..n, in: 0..1}
      j: 0..n
    transitions:
      - {for: i in 1..n, when: "x[i] == 0", rate: lam, set: {"x[i]": 1}}
      - {for: i in 1..n, when: "j == 0 and x[i] == 1", weight: 1, priority: n + 1 - i, set: {j: i}}
      - {when: j > 0, after: repair, set: {"x[j]": 0, j: 0}}
    labels:
      down: max(i in 1..n - 2, x[i] and x[i + 1] and x[i + 2])
experiments:
  long_run:
    sweep: {n: 4..10}
    measures:
      U: line.steady(down)
      idle: line.steady(j == 0)
figures:
  Unavailability: {experiment: long_run, x: n, y: U, x_label: Pumps, y_label: Unavailability}
