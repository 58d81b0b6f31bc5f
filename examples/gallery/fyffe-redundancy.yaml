spec: 1
title: Redundancy allocation for 14 subsystems
source: >-
  D. E. Fyffe, W. W. Hines and N. K. Lee (1968), and for mixed types D. W. Coit and A. E. Smith (1996). Neither was seen. The data and
  the values for mixed types are from the tests of RePyability (https://github.com/derrynknife/RePyability).
notes:
  - The subsystems are in series. Each has one to eight components in parallel, chosen among three or four types.
  - The printed values are a model-labelled transcription. A slip in them may be the copyist's.
parameters:
  r:
    - [0.90, 0.93, 0.91, 0.95]
    - [0.95, 0.94, 0.93]
    - [0.85, 0.90, 0.87, 0.92]
    - [0.83, 0.87, 0.85]
    - [0.94, 0.93, 0.95]
    - [0.99, 0.98, 0.97, 0.96]
    - [0.91, 0.92, 0.94]
    - [0.81, 0.90, 0.91]
    - [0.97, 0.99, 0.96, 0.91]
    - [0.83, 0.85, 0.90]
    - [0.94, 0.95, 0.96]
    - [0.79, 0.82, 0.85, 0.90]
    - [0.98, 0.99, 0.97]
    - [0.90, 0.92, 0.95, 0.99]
  c:
    - [1, 1, 2, 2]
    - [2, 1, 1]
    - [2, 3, 1, 4]
    - [3, 4, 5]
    - [2, 2, 3]
    - [3, 3, 2, 2]
    - [4, 4, 5]
    - [3, 5, 6]
    - [2, 3, 4, 3]
    - [4, 4, 5]
    - [3, 4, 5]
    - [2, 3, 4, 5]
    - [2, 3, 2]
    - [4, 4, 5, 6]
  w:
    - [3, 4, 2, 5]
    - [8, 10, 9]
    - [7, 5, 6, 4]
    - [5, 6, 4]
    - [4, 3, 5]
    - [5, 4, 5, 4]
    - [7, 8, 9]
    - [4, 7, 6]
    - [8, 9, 7, 8]
    - [6, 5, 6]
    - [5, 6, 6]
    - [4, 5, 6, 7]
    - [5, 5, 6]
    - [6, 7, 6, 9]
  W: 170
  m(i): length(r[i])
  R_single: prod(i in 1..14, 1 - (1 - r[i][k[i]])^n[i])
  R_mixed: prod(i in 1..14, 1 - prod(j in 1..m(i), (1 - r[i][j])^x[i][j]))
optima:
  single:
    maximise: R_single
    over:
      k: {for: i in 1..14, in: whole 1..m(i)}
      n: {for: i in 1..14, in: whole 1..8}
    subject_to:
      - sum(i in 1..14, c[i][k[i]] * n[i]) <= 130
      - sum(i in 1..14, w[i][k[i]] * n[i]) <= W
  mixed:
    maximise: R_mixed
    over:
      x: {for: "i in 1..14, j in 1..m(i)", in: whole 0..8}
    subject_to:
      - {for: i in 1..14, holds: "sum(j in 1..m(i), x[i][j]) <= 8"}
      - sum(i in 1..14, sum(j in 1..m(i), c[i][j] * x[i][j])) <= 130
      - sum(i in 1..14, sum(j in 1..m(i), w[i][j] * x[i][j])) <= W
experiments:
  one_type:
    measures:
      reliability: single.value(R_single)
    published:
      - where: Table III of 1968
        values: |
          reliability
          0.9700
  mixed_types:
    sweep: {W: [159, 189, 190, 191]}
    measures:
      reliability: mixed.value(R_mixed)
    published:
      - where: Mixed types
        values: |
          W    reliability
          191  0.986811
          190  0.986416
          189  0.985922
          159  0.954565
