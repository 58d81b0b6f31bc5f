spec: 1
title: Degradation of fifteen lasers
source: >-
  The data of W. Q. Meeker and L. A. Escobar, Statistical Methods for Reliability Data, as https://github.com/lucas992x/gammaprocesses
  has them. No printed fit was seen.
notes:
  - Each row of $x$ is the rise of one laser's current, in per cent, at every 250 hours. A laser has failed at 10.
  - Times are in thousands of hours. The rises over separate times are independent, and gamma or normal.
  - The data are a model-labelled transcription.
parameters:
  x:
    - [0.47, 0.93, 2.11, 2.72, 3.51, 4.34, 4.91, 5.48, 5.99, 6.72, 7.13, 8.00, 8.92, 9.49, 9.87, 10.94]
    - [0.71, 1.22, 1.90, 2.30, 2.87, 3.75, 4.42, 4.99, 5.51, 6.07, 6.64, 7.16, 7.78, 8.42, 8.91, 9.28]
    - [0.71, 1.17, 1.73, 1.99, 2.53, 2.97, 3.30, 3.94, 4.16, 4.45, 4.89, 5.27, 5.69, 6.02, 6.45, 6.88]
    - [0.36, 0.62, 1.36, 1.95, 2.30, 2.95, 3.39, 3.79, 4.11, 4.50, 4.72, 4.98, 5.28, 5.61, 5.95, 6.14]
    - [0.27, 0.61, 1.11, 1.77, 2.06, 2.58, 2.99, 3.38, 4.05, 4.63, 5.24, 5.62, 6.04, 6.32, 7.10, 7.59]
    - [0.36, 1.39, 1.95, 2.86, 3.46, 3.81, 4.53, 5.35, 5.92, 6.71, 7.70, 8.61, 9.15, 9.95, 10.49, 11.01]
    - [0.36, 0.92, 1.21, 1.46, 1.93, 2.39, 2.68, 2.94, 3.42, 4.09, 4.58, 4.84, 5.11, 5.57, 6.11, 7.17]
    - [0.46, 1.07, 1.42, 1.77, 2.11, 2.40, 2.78, 3.02, 3.29, 3.75, 4.16, 4.76, 5.16, 5.46, 5.81, 6.24]
    - [0.51, 0.93, 1.57, 1.96, 2.59, 3.29, 3.61, 4.11, 4.60, 4.91, 5.34, 5.84, 6.40, 6.84, 7.20, 7.88]
    - [0.41, 1.49, 2.38, 3.00, 3.84, 4.50, 5.25, 6.26, 7.05, 7.80, 8.32, 8.93, 9.55, 10.45, 11.28, 12.21]
    - [0.44, 1.00, 1.57, 1.96, 2.51, 2.84, 3.47, 4.01, 4.51, 4.80, 5.20, 5.66, 6.20, 6.54, 6.96, 7.42]
    - [0.39, 0.80, 1.35, 1.74, 2.98, 3.59, 4.03, 4.44, 4.79, 5.22, 5.48, 5.96, 6.23, 6.99, 7.37, 7.88]
    - [0.30, 0.74, 1.52, 1.85, 2.39, 2.95, 3.51, 3.92, 5.03, 5.47, 5.84, 6.50, 6.94, 7.39, 7.85, 8.09]
    - [0.44, 0.70, 1.05, 1.35, 1.80, 2.55, 2.83, 3.39, 3.72, 4.09, 4.83, 5.41, 5.76, 6.14, 6.51, 6.88]
    - [0.51, 0.83, 1.29, 1.52, 1.91, 2.27, 2.78, 3.42, 3.78, 4.11, 4.38, 4.63, 5.38, 5.84, 6.16, 6.62]
  rise(i, j): x[i][j] - if(j > 1, x[i][j - 1], 0)
  rises: list(k in 0..239, rise(floor(k / 16) + 1, mod(k, 16) + 1))
  gamma_life: gamma_process.value(law(t in 0..inf, survival = gamma_p(a * t, 10 * b)))
  Wiener_life: Wiener_process.value(inverse_gaussian(mean = 10 / drift, shape = 100 / v))
fits:
  gamma_process: {law: "gamma(shape = a / 4, scale = 1 / b)", over: {a: 0..inf, b: 0..inf}, data: rises}
  Wiener_process: {law: "normal(mean = drift / 4, sd = sqrt(v / 4))", over: {drift: 0..inf, v: 0..inf}, data: rises}
experiments:
  lives:
    measures:
      gamma_mean: mean(gamma_life)
      gamma_B10: quantile(gamma_life, 0.1)
      Wiener_B10: quantile(Wiener_life, 0.1)
  failed:
    sweep: {age: "linspace(3.5, 6.5, 61)"}
    measures: {gamma: "cdf(gamma_life, age)", Wiener: "cdf(Wiener_life, age)"}
figures:
  Share failed: {experiment: failed, x: age, x_label: Thousands of hours, y_label: Share failed}
