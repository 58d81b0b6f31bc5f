spec: 1
title: Loss of load in the IEEE Reliability Test System
source: >-
  R. Billinton and R. N. Allan, Reliability Evaluation of Power Systems (1996), Appendix 2. The book was not seen: its values are
  quoted by a public program that tests itself against them. The system's data are from
  https://github.com/simontindemans/gen_adequacy at 5810114.
notes:
  - Each of 32 independent units is whole or out. Load is lost where their capacity is strictly below it.
  - A load is the annual peak times the percentages of its week, its day and its hour.
  - The rows of the hourly profile are winter, summer and the other seasons, each for a weekday and then for a weekend.
  - The printed values are a model-labelled transcription.
parameters:
  size: [12, 20, 50, 76, 100, 155, 197, 350, 400]
  count: [5, 4, 6, 4, 3, 4, 3, 1, 2]
  availability: [0.98, 0.9, 0.99, 0.98, 0.96, 0.96, 0.95, 0.92, 0.88]
  peak: 2850
  week: [86.2, 90.0, 87.8, 83.4, 88.0, 84.1, 83.2, 80.6, 74.0, 73.7, 71.5, 72.7, 70.4, 75.0, 72.1, 80.0, 75.4, 83.7,
         87.0, 88.0, 85.6, 81.1, 90.0, 88.7, 89.6, 86.1, 75.5, 81.6, 80.1, 88.0, 72.2, 77.6, 80.0, 72.9, 72.6, 70.5,
         78.0, 69.5, 72.4, 72.4, 74.3, 74.4, 80.0, 88.1, 88.5, 90.9, 94.0, 89.0, 94.2, 97.0, 100.0, 95.2]
  day: [93, 100, 98, 96, 94, 77, 75]
  hour:
    - [67, 63, 60, 59, 59, 60, 74, 86, 95, 96, 96, 95, 95, 95, 93, 94, 99, 100, 100, 96, 91, 83, 73, 63]
    - [78, 72, 68, 66, 64, 65, 66, 70, 80, 88, 90, 91, 90, 88, 87, 87, 91, 100, 99, 97, 94, 92, 87, 81]
    - [64, 60, 58, 56, 56, 58, 64, 76, 87, 95, 99, 100, 99, 100, 100, 97, 96, 96, 93, 92, 92, 93, 87, 72]
    - [74, 70, 66, 65, 64, 62, 62, 66, 81, 86, 91, 93, 93, 92, 91, 91, 92, 94, 95, 95, 100, 93, 88, 80]
    - [63, 62, 60, 58, 59, 65, 72, 85, 95, 99, 100, 99, 93, 92, 90, 88, 90, 92, 96, 98, 96, 90, 80, 70]
    - [75, 73, 69, 66, 65, 65, 68, 74, 83, 89, 92, 94, 91, 90, 90, 86, 85, 88, 92, 100, 97, 95, 90, 85]
  row(w, d): if(w <= 8 or w >= 44, 1, if(w >= 18 and w <= 30, 3, 5)) + (d >= 6)
  daily(w, d): peak * week[w] * day[d] / 10000
  hourly(w, d, h): daily(w, d) * hour[row(w, d)][h] / 100
  supply: grid.law_of(capacity)
  lost(load): cdf(supply, load) - pdf(supply, load)
models:
  grid:
    blocks:
      unit: {for: "k in 1..9, i in 1..count[k]", reliability: "availability[k]"}
    labels:
      capacity: sum(k in 1..9, sum(i in 1..count[k], size[k] * unit[k][i]))
experiments:
  year:
    measures:
      LOLE_days: sum(w in 1..52, sum(d in 1..7, lost(daily(w, d))))
      LOLE_hours: sum(w in 1..52, sum(d in 1..7, sum(h in 1..24, lost(hourly(w, d, h)))))
      EENS: sum(w in 1..52, sum(d in 1..7, sum(h in 1..24, expectation(x in supply, max(hourly(w, d, h) - x, 0))))) / 1000
      EIR: 1 - 1000 * EENS / sum(w in 1..52, sum(d in 1..7, sum(h in 1..24, hourly(w, d, h))))
    published:
      - where: Appendix 2
        caption: The loss of load in days and in hours a year, the energy not supplied in GWh a year, and the share that is supplied.
        values: |
          LOLE_days  LOLE_hours  EENS   EIR
          1.36886    9.39418     1.176  0.999923
  weeks:
    sweep: {w: 1..52}
    measures:
      LOLE_hours: sum(d in 1..7, sum(h in 1..24, lost(hourly(w, d, h))))
figures:
  Loss of load by week: {experiment: weeks, x: w, x_label: Week, y_label: Hours of lost load}
