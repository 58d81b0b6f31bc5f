spec: 1
title: Phased missions of a triad with two warm spares
source: >-
  R. W. Butler and S. C. Johnson, Techniques for Modeling the Reliability of Fault-Tolerant Systems With the Markov State-Space
  Approach, NASA RP-1348 (1995), sections 16.1 and 16.2
notes:
  - >-
    The states have the report's numbers. In 2, 4 and 6 the triad is sound, with two spares, one or none. In 3, 5 and 7 it has a
    fault. State 8 is a simplex, and 1 is failure. Times are in hours.
  - Each phase starts from the probabilities at the end of the one before, so a recovery that is under way starts afresh.
  - The listing for the landing has a time of 2 hours. The text has 0.05, which gives its output.
  - SURE needs only the mean and the standard deviation of a recovery, and its bounds hold for any such law. A gamma law is taken here.
  - The printed values are a model-labelled transcription.
parameters:
  by_spare: gamma(mean = 7.9e-5, sd = 2.56e-5)
  to_simplex: gamma(mean = 6.3e-5, sd = 1.74e-5)
models:
  cruise:
    variables: {s: 1..8}
    initial: {s: 2}
    labels: {lambda: 1e-4, gamma: 1e-6}
    transitions: &with_recoveries
      - &fault {when: s == 2 or s == 4 or s == 6, rate: 3 * lambda, set: {s: s + 1}}
      - &second_fault {when: s == 3 or s == 5 or s == 7, rate: 2 * lambda, set: {s: 1}}
      - &last_fault {when: s == 8, rate: lambda, set: {s: 1}}
      - &first_spare {when: s == 2 or s == 3, rate: 2 * gamma, set: {s: s + 2}}
      - &last_spare {when: s == 4 or s == 5, rate: gamma, set: {s: s + 2}}
      - {when: s == 3, after: by_spare, set: {s: 4}}
      - {when: s == 5, after: by_spare, set: {s: 6}}
      - {when: s == 7, after: to_simplex, set: {s: 8}}
  landing:
    variables: {s: 1..8}
    initial: [{for: j in 1..8, probability: "cruise.at(2, s == j)", state: {s: j}}]
    labels: {lambda: 1e-4, gamma: 1e-6}
    transitions: [*fault, *second_fault, *last_fault, *first_spare, *last_spare]
  first:
    variables: {s: 1..8}
    initial: {s: 2}
    labels: {lambda: 2e-4, gamma: 1e-4}
    transitions: *with_recoveries
  second:
    variables: {s: 1..8}
    initial: [{for: j in 1..8, probability: "first.at(0.1, s == j)", state: {s: j}}]
    labels: {lambda: 1e-4, gamma: 1e-5}
    transitions: *with_recoveries
  third:
    variables: {s: 1..8}
    initial: [{for: j in 1..8, probability: "second.at(2, s == j)", state: {s: j}}]
    labels: {lambda: 1e-3, gamma: 1e-4}
    transitions: *with_recoveries
experiments:
  after_cruise:
    sweep: {i: [1, 4, 6, 8]}
    measures:
      P: cruise.at(2, s == i)
    published:
      - where: Section 16.1, cruise
        caption: The probability of the state $i$ after two hours of cruise.
        values: |
          i  P
          1  9.35692e-12..9.48468e-12
          4  6.02277e-04..6.03819e-04
          6  1.80332e-07..1.81768e-07
          8  3.57995e-11..3.63591e-11
  after_landing:
    sweep: {i: [1, 3, 4, 5, 7, 8]}
    measures:
      P: landing.at(0.05, s == i)
    published:
      - where: Section 16.1, landing
        caption: The same after a landing without recoveries.
        values: |
          i  P
          1  8.43564e-11..9.98944e-11
          3  1.49908e-05..1.65304e-05
          4  6.02368e-04..6.03910e-04
          5  9.03554e-09..1.04918e-08
          7  2.70540e-12..3.28658e-12
          8  3.57993e-11..3.63589e-11
  after_first:
    sweep: {i: [1, 4, 8]}
    measures:
      P: first.at(0.1, s == i)
    published:
      - where: Section 16.2, phase 1
        caption: The probability of the state $i$ after the first of three phases.
        values: |
          i  P
          1  1.78562e-12..1.89600e-12
          4  7.89960e-05..7.99941e-05
          8  5.08706e-14..5.60442e-14
  after_second:
    sweep: {i: [1, 4, 8]}
    measures:
      P: second.at(2, s == i)
    published:
      - where: Section 16.2, phase 2
        caption: The same after the second.
        values: |
          i  P
          1  1.11438e-11..1.13950e-11
          4  7.17134e-04..7.20490e-04
          8  5.53210e-11..5.65243e-11
  after_third:
    sweep: {i: [1, 4, 6, 8]}
    measures:
      P: third.at(0.05, s == i)
    published:
      - where: Section 16.2, phase 3
        caption: The same after the third.
        values: |
          i  P
          1  3.29083e-11..3.54718e-11
          4  8.72933e-04..8.82595e-04
          6  3.68000e-07..3.78561e-07
          8  9.99350e-11..1.04866e-10
