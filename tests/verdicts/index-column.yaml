# A first column of row numbers, as pandas and R write it.
spec: 1
experiments:
  x:
    sweep: {n: 1..3}
    measures: {T: 100 * n}
    published:
      - where: Table 1
        values: |
          ,n,T
          0,1,100
          1,2,200
