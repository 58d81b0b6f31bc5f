# A right print of a value whose digits cancel.
spec: 1
parameters: {p: 5.45e-21}
experiments:
  year:
    sweep: {n: [56]}
    measures: {loss: 1 - (1 - p)^n}
    published:
      - where: Table 1
        values: |
          n   loss
          56  3.05e-19
