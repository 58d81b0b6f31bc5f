# Two models with clocks, one of which is also simulated, as a new user would write them.
spec: 1
title: Ageing pumps with slow repairs
parameters: {eta: 1000, k_shape: 2, T_repair: 50, sigma: 0.8}
units: {eta: h, T_repair: h, t: h, MTTF: h}
models:
  single_pump:
    states: [up, down]
    transitions:
      - {from: up, to: down, after: "weibull(shape = k_shape, scale = eta)"}
      - {from: down, to: up, after: "lognormal(mean = T_repair, sigma = sigma)"}
  duty_standby:
    variables: {broken: 0..2}
    transitions:
      - {when: broken < 2, rate: 1 / eta, set: {broken: broken + 1}}
      - {when: broken > 0, after: "gamma(shape = 2, mean = T_repair)", set: {broken: broken - 1}}
experiments:
  long_run:
    sweep: {T_repair: [1, 10, 100]}
    measures:
      U_1: single_pump.steady(down)
      U_2: duty_standby.steady(broken == 2)
      MTTF: duty_standby.time_to(broken == 2)
      failures_a_year: 8760 * single_pump.frequency(up, down)
    published:
      - where: Table 1
        values: |
          T_repair  U_1      MTTF
          1         1.13e-3  1.00e6
          10        1.21e-2  1.03e5
          100       0.899    1.18e4
  mission:
    sweep: {t: "linspace(200, 3000, 8)", k_shape: [1, 3]}
    simulation: {force: true, relative_error: 0.1}
    measures: {U: "single_pump.at(t, down)"}
figures:
  Figure 1: {experiment: long_run, x: T_repair, y: [U_1, U_2]}
  Figure 2: {experiment: mission, x: t}
