spec: 1
title: A thousand optimal replacement ages
parameters:
  life: weibull(shape = shape, scale = 1000)
experiments:
  ages:
    sweep: {shape: "linspace(1.5, 4, 40)", ratio: "linspace(3, 27, 25)"}
    measures:
      age: argmin(T in 1..5000, (1 + (ratio - 1) * cdf(life, T)) / integral(x in 0..T, survival(life, x)))
