spec: 1
title: Profit of a cold standby with a general life and repair
source: Made up, as typical of the profit analyses by regenerative points. No value is printed anywhere.
notes:
  - One unit works, and one waits without ageing. One repairer makes a failed unit new.
  - A visit is the start of a busy period of the repairer.
parameters:
  repair_mean: 20
  life: weibull(shape = 2, scale = 100)
  repair: lognormal(mean = repair_mean, sd = 15)
models:
  pair:
    variables: {failed: 0..2}
    transitions:
      - {when: failed < 2, after: life, set: {failed: failed + 1}}
      - {when: failed > 0, after: repair, set: {failed: failed - 1}}
    labels: {down: failed == 2, busy: failed > 0}
experiments:
  long_run:
    measures:
      MTSF: pair.time_to(down)
      U: pair.steady(down)
      B: pair.steady(busy)
      V: pair.frequency(not busy, busy)
      profit: 1000 * (1 - U) - 300 * B - 500 * V
  by_repair:
    sweep: {repair_mean: "linspace(10, 60, 11)"}
    measures:
      profit: pair.steady(1000 * (not down) - 300 * busy) - 500 * pair.frequency(not busy, busy)
figures:
  Profit per hour: {experiment: by_repair, x: repair_mean, x_label: Mean time to repair, y_label: Profit per hour}
