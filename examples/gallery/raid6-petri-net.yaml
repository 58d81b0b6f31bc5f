spec: 1
title: RAID 6 as a Petri net with fixed delays
source: >-
  The net raid6.spn of gospn (https://github.com/JuliaReliab/gospn at 24d0c17), which credits F. Machida, R. Xia and K. S. Trivedi.
  That paper was not seen, and no printed value was.
notes:
  - Each variable is a place, and its value the number of tokens there. The array is available while Po is marked.
  - A disk is rebuilt in 2 hours. With a third failed disk the data are lost, and they are restored in 24 hours.
  - The net has the failure rate 10⁻⁶ per hour. The other rates are our choice.
parameters: {lam: 1e-6}
models:
  array:
    variables: {Pn: 0..6, Pdf: 0..6, Po: 0..1, Pr: 0..1, Pc: 0..1}
    initial: {Pn: 6, Po: 1}
    transitions:
      - {name: fail, when: Pn > 0 and Po == 1, rate: lam * Pn, set: {Pn: Pn - 1, Pdf: Pdf + 1}}
      - {name: rebuild, when: Pdf > 0 and Po == 1, after: deterministic(value = 2), set: {Pdf: Pdf - 1, Pn: Pn + 1}}
      - {name: start, when: Po == 1 and Pdf > 2, weight: 1, set: {Po: 0, Pr: 1}}
      - {name: restore, when: Pr == 1, after: deterministic(value = 24), set: {Pr: 0, Pc: 1}}
      - {name: clear, when: Pdf > 0 and Pc == 1, weight: 1, set: {Pdf: Pdf - 1, Pn: Pn + 1}}
      - {name: end, when: Pc == 1 and Pdf == 0, weight: 1, set: {Pc: 0, Po: 1}}
    labels: {down: Po == 0}
experiments:
  long_run:
    sweep: {lam: [1e-6, 1e-5, 1e-4, 1e-3]}
    measures:
      U: array.steady(down)
      MTTDL: array.time_to(down)
      rebuilds: array.steady(firings(rebuild))
figures:
  Unavailability: {experiment: long_run, x: lam, y: U, x_label: Failure rate of a disk, y_label: Unavailability}
