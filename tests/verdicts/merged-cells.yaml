# A label that is printed once for its group of rows.
spec: 1
experiments:
  x:
    sweep: {n: 1..2, k: 1..2}
    measures: {T: 100 * n * k}
    published:
      - where: Table 1
        values: |
          n,k,T
          1,1,100
          ,2,200
