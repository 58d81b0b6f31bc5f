# A table in two parts. 999 and 888 are wrong.
spec: 1
cases: {kind: {cold: {k: 1}, hot: {k: 2}}}
experiments:
  x:
    sweep: {kind: all}
    measures: {T: 100 * k, U: k / 10, V: k}
    published:
      - where: Table 1
        values: |
          kind  T
          cold  999
          hot   888

          kind  U    V
          cold  0.1  1
          hot   0.2  2
