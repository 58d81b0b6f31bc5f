# An axis that is printed as fractions.
spec: 1
experiments:
  x:
    sweep: {mu: [1/3, 1/24]}
    measures: {T: 1 / mu}
    published:
      - where: Table 1
        values: |
          mu    T
          1/3   3
          1/24  24
