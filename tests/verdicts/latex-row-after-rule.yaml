# Rows that follow a rule on their line. 999 and 888 are wrong.
spec: 1
experiments:
  x:
    sweep: {n: 1..3}
    measures: {T: 100 * n}
    published:
      - where: Table 1
        values: |
          \begin{tabular}{rr}
          \hline n & T \\
          \hline 1 & 100 \\
          \cline{1-2} 2 & 999 \\
          \addlinespace 3 & 888 \\
          \end{tabular}
