# A first spec as a new user writes it, with no styling.
spec: 1
title: 2-out-of-3 sensors
parameters: {lambda: 1e-4, mu: 0.1, beta: 0.02}
models:
  tmr:
    states: [all_ok, one_failed, failed]
    transitions:
      - {from: all_ok, to: one_failed, rate: 3 * (1 - beta) * lambda}
      - {from: all_ok, to: failed, rate: beta * lambda}
      - {from: one_failed, to: failed, rate: 2 * lambda}
      - {from: one_failed, to: all_ok, rate: mu}
      - {from: failed, to: all_ok, rate: mu / 2}
experiments:
  mission:
    sweep: {beta: [0, 0.02, 0.1], t: "linspace(0, 87600, 50)"}
    measures:
      reliability: tmr.survival(t, failed)
      availability: tmr.at(t, not failed)
  longrun:
    sweep: {lambda: [1e-6, 1e-5, 1e-4, 1e-3], beta: [0, 0.02, 0.1]}
    measures:
      A: tmr.steady(not failed)
      MTTF: tmr.time_to(failed)
      downtime_per_year: 8760 * 60 * tmr.steady(failed)
figures:
  Figure 2: {experiment: mission, x: t}
  Figure 3: {experiment: longrun, x: lambda, y: MTTF}
  Figure 4: {experiment: longrun, x: lambda}
