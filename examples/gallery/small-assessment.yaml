spec: 1
title: A small risk assessment
source: Made up.
notes:
  - The initiating event comes 0.1 times a year. Each basic event is lognormal, with the given mean and error factor, and is drawn by itself.
parameters:
  initiator: 0.1
  damage: initiator * plant.probability(early or late)
units: {damage: per year}
models:
  plant:
    events:
      grid: {probability: 0.02, error_factor: 3}
      diesel_A: {probability: 0.03, error_factor: 3}
      diesel_B: {probability: 0.03, error_factor: 3}
      diesel_both: {probability: 0.001, error_factor: 5}
      water: {probability: 0.0002, error_factor: 10}
      battery: {probability: 0.0001, error_factor: 10}
      feed_pump_A: {probability: 0.004, error_factor: 3}
      feed_pump_B: {probability: 0.004, error_factor: 3}
      turbine_pump: {probability: 0.02, error_factor: 5}
      feed_tank: {probability: 1e-05, error_factor: 10}
      feed_valve: {probability: 0.0003, error_factor: 5}
      inject_pump_A: {probability: 0.003, error_factor: 3}
      inject_pump_B: {probability: 0.003, error_factor: 3}
      relief: {probability: 0.005, error_factor: 5}
      operator: {probability: 0.01, error_factor: 5}
      inject_tank: {probability: 1e-05, error_factor: 10}
      cool_pump_A: {probability: 0.002, error_factor: 3}
      cool_pump_B: {probability: 0.002, error_factor: 3}
      sump: {probability: 0.001, error_factor: 10}
      switchover: {probability: 0.003, error_factor: 5}
    gates:
      bus_A: grid and (diesel_A or diesel_both)
      bus_B: grid and (diesel_B or diesel_both)
      no_feed: feed_tank or feed_valve or (feed_pump_A or bus_A) and (feed_pump_B or bus_B) and (turbine_pump or battery)
      no_injection: inject_tank or relief or operator or battery or (inject_pump_A or bus_A or water) and (inject_pump_B or bus_B or water)
      no_cooling: sump or switchover or (cool_pump_A or bus_A or water) and (cool_pump_B or bus_B or water)
    event_tree:
      frequency: initiator
      if: no_feed
      then: {if: no_injection, then: early, else: {if: no_cooling, then: late, else: safe}}
      else: safe
experiments:
  sequences:
    measures:
      f_early: initiator * plant.probability(early)
      f_late: initiator * plant.probability(late)
  percentiles:
    measures:
      average: mean(law_of(damage))
      low: quantile(law_of(damage), 0.05)
      middle: quantile(law_of(damage), 0.5)
      high: quantile(law_of(damage), 0.95)
