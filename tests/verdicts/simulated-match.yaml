# A print that is wrong in its second digit. The true value is exp(-1/4).
spec: 1
simulation: {force: true}
models:
  unit:
    states: [up, down]
    transitions:
      - {from: up, to: down, after: "weibull(shape = 2, scale = 100)"}
experiments:
  mission:
    sweep: {t: [50]}
    measures: {reliability: "unit.survival(t, down)"}
    published:
      - where: Table 1
        values: |
          t   reliability
          50  0.771234
