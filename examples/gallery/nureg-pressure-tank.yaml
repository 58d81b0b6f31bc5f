spec: 1
title: The rupture of a pressure tank
source: >-
  W. E. Vesely, F. F. Goldberg, N. H. Roberts and D. F. Haasl, Fault Tree Handbook, NUREG-0492 (1981), pp. VIII-12 to VIII-14. The
  handbook was not seen: the tree and the numbers are from the tests of sneed (https://github.com/bluetyde/sneed).
notes:
  - The handbook takes the sum over the minimal cut sets for the probability of the top event.
  - The printed values are a model-labelled transcription.
models:
  tank:
    events:
      T: {probability: 5e-6}
      K2: {probability: 3e-5}
      S: {probability: 1e-4}
      S1: {probability: 3e-5}
      K1: {probability: 3e-5}
      R: {probability: 1e-4}
    gates:
      E1: T or K2 or S and (S1 or K1 or R)
experiments:
  rupture:
    measures:
      cut_sets: tank.cut_sets(E1)
      S_and_K1: tank.probability(S and K1)
      S_and_R: tank.probability(S and R)
      S_and_S1: tank.probability(S and S1)
      sum_over_sets: tank.rare_event(E1)
      exact: tank.probability(E1)
      percent_of_T: 100 * tank.probability(T) / sum_over_sets
      percent_of_K2: 100 * tank.probability(K2) / sum_over_sets
    published:
      - where: p. VIII-14
        values: |
          measure        value
          cut_sets       5
          S_and_K1       3e-9
          S_and_R        1e-8
          S_and_S1       3e-9
          sum_over_sets  3.4e-5
          percent_of_T   14
          percent_of_K2  86
    errata:
      - measure: sum_over_sets
        printed: 3.4e-5
        correct: 3.5e-5
        reason: The printed shares are those of the correct sum.
notation:
  S_and_K1: $S$ and $K_1$
  S_and_R: $S$ and $R$
  S_and_S1: $S$ and $S_1$
  percent_of_T: share of $T$, %
  percent_of_K2: share of $K_2$, %
