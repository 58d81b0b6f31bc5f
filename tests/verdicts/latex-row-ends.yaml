# The usual ends of rows in LaTeX.
spec: 1
experiments:
  x:
    sweep: {n: 1..3}
    measures: {T: 100 * n}
    published:
      - where: Table 1
        values: |
          \begin{tabular}{rr}
          n & T \\[2pt]
          1 & 100 \\ % checked
          2 & 200 \\ \cline{1-2}
          3 & 300 \\ \end{tabular}
