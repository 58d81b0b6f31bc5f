# The micro sign stands for the Greek mu.
spec: 1
parameters: {μ: 2}
experiments:
  x:
    measures: {T: 1 / µ}
