spec: 1
parameters: {q: 0.01}
uncertain:
  q: lognormal(mean = 0.01, error_factor = 3)
models:
  plant:
    events:
      power: {probability: 0.001, error_factor: 5, description: Loss of the grid}
      pump: {for: i in 1..3, probability: q}
    gates:
      no_flow: {of: "at_least(2, pump)", description: Too few pumps run}
      top: power or no_flow
    event_tree: {frequency: 0.1, if: power, then: blackout, else: {if: no_flow, then: dry, else: safe}}
  standby:
    events:
      main: {rate: 1e-3}
      reserve: {rate: 1e-3, dormancy: 0.1, triggered_by: switch}
      switch: {rate: 1e-5}
      seal: {life: "weibull(shape = 2, scale = 8000)"}
      shaft: {rate: 1e-4}
    gates: {top: "spare(main, reserve)", in_order: "pand(main, switch)", first: "por(main, switch)", worn: shaft}
    sequences: [[seal, shaft]]
  trains:
    events:
      a: {for: i in 1..3, rate: 1e-5, repair: 0.1}
      b: {for: i in 1..3, rate: 1e-6, tested_every: 8760, first_test: 4380}
      c: {for: i in 1..3, probability: q}
      d: {for: i in 1..2, probability: q}
    gates: {top: "at_least(2, a) or at_least(2, b) or at_least(2, c) or at_least(2, d)"}
    common_cause:
      - {members: [a], beta: 0.1}
      - {members: [b], mgl: [0.1, 0.3]}
      - {members: [c], alpha: [0.95, 0.04, 0.01]}
      - {members: [d], phi: [0.9, 0.1]}
  grid:
    blocks:
      line: {for: i in 1..2, between: [1, 2], reliability: 0.9, capacity: 50}
      feeder: {between: [2, 3], reliability: 0.99, capacity: 100, directed: true}
      station: {node: 2, reliability: 0.999}
      turbine: {levels: [0, 25, 40], probabilities: [0.01, 0.05, 0.94]}
diagrams:
  Figure 1: {model: standby, failed: top, time: 1000, rows: 5, cut_sets: 100}
figures:
  Figure 2: {tornado: plant.probability(top), vary: 0.1}
