# (1 + s / 1e12)^-1e12 is e^-s to twelve digits, in a long sweep too.
spec: 1
parameters: {runs: 2000}
experiments:
  e:
    sweep: {s: "linspace(0, 1, runs)"}
    measures: {lst: "lst(erlang(shape = 1e12, mean = 1), s)"}
