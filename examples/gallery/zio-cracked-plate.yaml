spec: 1
title: A cracked plate under load
source: >-
  E. Zio and N. Pedroni, Reliability estimation by advanced Monte Carlo simulation, in J. Faulin and others (eds), Simulation Methods for
  Reliability and Availability of Complex Systems, Springer, Table 1.2.
notes:
  - The plate fails when the stress intensity reaches its toughness $K$. A negative size of the crack counts as no failure.
  - The printed values are a model-labelled transcription. The table calls them exact, but quadrature finds them up to 0.4% off.
parameters:
  margin: K - F * s * sqrt(pi * max(a, 0))
  toughness: [149.3, 22.2]
  stress: [600, 60]
  is_lognormal: false
  with_moments(m, sd): if(is_lognormal, lognormal(mean = m, sd = sd), normal(mean = m, sd = sd))
uncertain:
  K: with_moments(toughness[1], toughness[2])
  a: with_moments(0.005, 0.001)
  F: with_moments(0.99, 0.01)
  s: with_moments(stress[1], stress[2])
cases:
  case:
    0: {}
    1: {stress: [300, 30]}
    2: {toughness: [160, 18], stress: [500, 45]}
    3: {is_lognormal: true}
experiments:
  failure:
    sweep: {case: all}
    measures:
      P: mean(law_of(margin <= 0))
    published:
      - where: Table 1.2
        approximate: true
        values: |
          case  P
          0     1.165e-3
          1     4.500e-7
          2     4.400e-7
          3     3.067e-4
