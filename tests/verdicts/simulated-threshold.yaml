# A comparison within the first half-width of a simulation. By symmetry the value is 0.5.
spec: 1
simulation: {force: true}
models:
  w:
    states: [s, a, b]
    transitions:
      - {from: s, to: a, after: "weibull(shape = 2, scale = 1)"}
      - {from: s, to: b, after: "weibull(shape = 2, scale = 1)"}
experiments:
  e:
    measures: {meets: "w.reach(inf, a) > 0.4995"}
    published: [{where: T, values: "meets\n1"}]
