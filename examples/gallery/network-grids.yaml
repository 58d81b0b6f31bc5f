spec: 1
title: The connectivity of benchmark networks
source: >-
  The tests of the library KTerminalNetworkBDD, whose networks are from Hardy, Lucet and Limnios (2007), Yeh and others (2002), and
  Herrmann and Soh (2011). Those papers were not seen.
notes:
  - The nodes of a grid are numbered row by row, from 0.
  - The printed values are a model-labelled transcription.
parameters:
  p: 0.9
  r: 5
  c: 5
  n: 8
  bridge_ends: [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3]]
  five_ends: [[1, 2], [1, 3], [2, 3], [2, 4], [3, 5], [4, 5]]
models:
  bridge:
    blocks:
      e: {for: i in 1..5, between: "bridge_ends[i]", reliability: p}
    labels: {up: "connected(0, 3)"}
  five_nodes:
    blocks:
      e: {for: i in 1..6, between: "five_ends[i]", reliability: p}
    labels: {up: "connected(1, 3, 4)"}
  prism:
    blocks:
      ring: {for: "k in 0..1, i in 0..7", between: [8 * k + i, "8 * k + mod(i + 1, 8)"], reliability: p}
      rung: {for: i in 0..7, between: [i, 8 + i], reliability: p}
    labels: {up: "connected(0, 4)"}
  grid:
    blocks:
      across: {for: "i in 0..r - 1, j in 0..c - 2", between: [c * i + j, c * i + j + 1], reliability: p}
      along: {for: "i in 0..r - 2, j in 0..c - 1", between: [c * i + j, c * i + j + c], reliability: p}
    labels: {up: "connected(0, r * c - 1)"}
  complete:
    blocks:
      e: {for: "i in 1..n, j in i + 1..n", between: [i, j], reliability: p}
    labels: {up: connected()}
cases:
  network:
    bridge: {R: bridge.probability(up)}
    five nodes at 0.3: {p: 0.3, R: five_nodes.probability(up)}
    five nodes at 0.5: {p: 0.5, R: five_nodes.probability(up)}
    five nodes: {R: five_nodes.probability(up)}
    prism: {R: prism.probability(up)}
    5×5 corners: {R: grid.probability(up)}
    5×5 all: {R: grid.probability(connected())}
    5×5 twelve: {R: "grid.probability(connected(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 24))"}
    6×6 corners: {r: 6, c: 6, R: grid.probability(up)}
    2×100 corners: {r: 2, c: 100, R: grid.probability(up)}
    2×100 all: {r: 2, c: 100, R: grid.probability(connected())}
    3×10 fifteen: {r: 3, c: 10, R: "grid.probability(connected(0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 15, 29))"}
    K8: {R: complete.probability(up)}
    K12: {n: 12, R: complete.probability(up)}
experiments:
  connectivity:
    sweep: {network: all}
    measures: {reliability: R}
    published:
      - where: Package test
        rounding: cut
        values: |
          network            reliability
          bridge             0.97848
          five nodes at 0.3  0.0956
          five nodes at 0.5  0.3593
          five nodes         0.9673
          prism              0.99555
          5×5 corners        0.97555
          5×5 all            0.93981
          5×5 twelve         0.95743
          6×6 corners        0.975644995
          2×100 corners      0.30429
          2×100 all          0.25107
          3×10 fifteen       0.95493
          K8                 0.999999199977
          K12                0.999999999880007
    errata:
      - at: {network: K12}
        measure: reliability
        printed: 0.999999999880007
        correct: 0.999999999880000
        reason: The last digit is rounding in double precision.
