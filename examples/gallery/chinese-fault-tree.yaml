spec: 1
title: The Chinese benchmark tree and its importances
source: >-
  The tests of the SCRAM risk analyser (https://github.com/rakhimov/scram), which credit the tree to XFTA.
notes:
  - The printed values are a model-labelled transcription.
parameters: {p: 0.02}
models:
  tree:
    events:
      e: {for: i in 1..25, probability: p}
    gates:
      r1: g1 and g2
      g1: e[1] or e[2] or e[3] or g3
      g2: g4 and g5
      g3: g6 and g7
      g4: e[4] or e[5] or e[6] or e[7] or g8
      g5: e[8] or g9
      g6: e[9] or e[10] or e[11] or g10
      g7: e[12] or e[13]
      g8: g11 and g12
      g9: g13 and g14
      g10: g15 and g16
      g11: e[14] or e[15] or e[16] or g17
      g12: g18 and g19
      g13: e[1] or e[2] or e[3] or g20
      g14: e[4] or e[5] or e[6] or e[7] or g21
      g15: e[17] or e[18]
      g16: e[19] or e[20] or e[21]
      g17: g22 and g23
      g18: e[22] or e[23]
      g19: e[24] or e[25]
      g20: g24 and g25
      g21: g26 and g27
      g22: e[17] or e[18] or e[21]
      g23: e[19] or e[20]
      g24: e[14] or e[15] or e[16] or g28
      g25: g29 and g30
      g26: e[9] or e[10] or e[11] or g31
      g27: e[12] or e[13]
      g28: g32 and g33
      g29: e[22] or e[23]
      g30: e[24] or e[25]
      g31: g34 and g35
      g32: e[17] or e[18] or e[21]
      g33: e[19] or e[20]
      g34: e[19] or e[20] or e[21]
      g35: e[17] or e[18]
experiments:
  top:
    measures:
      exact: tree.probability(r1)
      sum_over_sets: tree.rare_event(r1)
      cut_sets: tree.cut_sets(r1)
    published:
      - where: Package test, the top
        values: |
          measure        value
          exact          0.0045691
          sum_over_sets  0.004804
          cut_sets       392
    errata:
      - measure: exact
        printed: 0.0045691
        correct: 0.0045693
        reason: The test allows a difference of 10⁻⁵.
  orders:
    sweep: {k: [2, 4, 5, 6]}
    measures: {cut_sets: "tree.cut_sets(r1, k)"}
    published:
      - where: Package test, the orders
        values: |
          k  cut_sets
          2  12
          4  24
          5  188
          6  168
  importance:
    sweep: {i: [1, 4, 8, 9, 12, 21]}
    measures:
      Birnbaum: tree.birnbaum(r1, e[i])
      criticality: tree.criticality(r1, e[i])
      diagnostic: tree.diagnostic(r1, e[i])
      RAW: tree.raw(r1, e[i])
      RRW: tree.rrw(r1, e[i])
    published:
      - where: Package test, the importances
        values: |
          i   Birnbaum     criticality  diagnostic   RAW          RRW
          1   0.0745557    0.326332     0.339805     16.9902      1.48441
          4   0.0553923    0.242453     0.257604     12.8802      1.32005
          8   0.000181647  0.000795073  0.0207792    1.03896      1.0008
          9   5.89643e-05  0.000258088  0.0202529    1.01265      1.00026
          12  9.51481e-05  0.000416465  0.0204081    1.02041      1.00042
          21  2.3919e-06   1.04694e-05  0.0200103    1.00051      1.00001
