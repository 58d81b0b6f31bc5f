spec: 1
include: [chain.yaml]
models:
  weather:
    time: discrete
    states: [dry, wet]
    matrix: [[rest, 0.1], [0.5, rest]]
  unit:
    time: discrete
    states: [up, found, hidden]
    transitions:
      - {from: up, probability: 0.01, branches: [{probability: 0.9, to: found}, {probability: 0.1, to: hidden}]}
      - {from: found, to: up, probability: 0.5}
  row:
    variables:
      x: {for: i in 1..2, in: 0..2}
    initial: [{for: k in 0..1, probability: 0.5, state: {x: k}}]
    transitions:
      - {for: i in 1..2, when: "x[i] == 0", rate: lam, branches: [{probability: 0.8, set: {"x[i]": 1}}]}
      - {for: i in 1..2, when: "x[i] == 1", weight: 1, priority: 2, set: {"x[i]": 2}}
      - {when: sum(x) > 0, after: deterministic(value = 8), resume: true, set: {x: 0}}
  queue: {prism: queue.sm, properties: queue.csl}
  cooling: {galileo: cooling.dft}
  fire: {open_psa: fire.xml}
simulation: {seed: 7, relative_error: 0.05, max_events: 1e7}
experiments:
  sampled:
    measures: {A: "row.at(100, x[1] == 0)"}
    simulation: {force: true, absolute_error: 1e-3}
