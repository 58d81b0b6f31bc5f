# The shards beside this file are stored data of format 1. Every release must merge them, so change neither.
spec: 1
simulation: {relative_error: 0.05}
models:
  m: {states: [up, out], transitions: [{from: up, to: out, rate: lam}]}
  clocked: {states: [up, out], transitions: [{from: up, to: out, after: "weibull(shape = 1.001, mean = 1 / lam)"}]}
experiments:
  e:
    sweep: {lam: [0.5, 1, 2]}
    measures: {life: m.time_to(out), down: "clocked.reach(1, out)"}
