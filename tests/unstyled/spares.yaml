# A discrete-time model with a random start, cases, a heat map and a quantile, as a new user would write it.
spec: 1
title: Weekly stock of spare drives
parameters: {S: 3, p_fail: 0.05, p_deliver: 0.4, drives: 6, cost_stock: 2, cost_out: 500}
cases:
  supplier:
    local: {p_deliver: 0.8}
    overseas: {p_deliver: 0.2}
models:
  store:
    time: discrete
    variables: {stock: 0..S}
    initial: {stock: S}
    transitions:
      - {when: stock > 0, probability: (1 - (1 - p_fail)^drives) * (1 - p_deliver), set: {stock: stock - 1}}
      - {when: stock < S, probability: (1 - p_fail)^drives * p_deliver, set: {stock: stock + 1}}
experiments:
  cost:
    sweep: {supplier: [local, overseas], S: 1..8}
    measures:
      stock_out: store.steady(stock == 0)
      weekly_cost: cost_stock * store.steady(stock) + cost_out * stock_out
      median_weeks: store.time_to_quantile(0.5, stock == 0)
  map:
    sweep: {p_fail: "logspace(1e-3, 1e-1, 12)", p_deliver: "linspace(0.1, 0.9, 9)"}
    measures:
      fill_rate: store.steady(stock > 0)
      short_weeks: store.accumulated(52, stock == 0)
  all_runs:
    sweep: {S: 1..12, supplier: [local, overseas], drives: [2, 6]}
    measures: {mean_stock: store.steady(stock), stock_out: store.steady(stock == 0)}
figures:
  Cost: {experiment: cost, x: S}
  Fill rate: {experiment: map, x: p_fail, y: p_deliver, z: fill_rate, nines: true}
  Shortage: {experiment: map, x: p_fail, y: p_deliver, z: short_weeks}
