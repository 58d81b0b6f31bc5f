# yaml-language-server: $schema=../relitab.schema.json
#
# `relitab run` checks this file and writes outputs/paper/appendix.html. Put your paper's model and
# numbers in place of these; `relitab run --watch` follows as you save.
spec: 1
title: Two pumps and one fitter
formats: [docx, typst, xlsx] # beside HTML, LaTeX and Markdown

# Names for numbers or expressions. Greek letters work too.
parameters:
  lam: 0.01 # failures of one pump, per hour
  mu: 0.5 # repairs per hour

models:
  pair:
    variables:
      failed: 0..2
    transitions:
      - when: failed < 2
        rate: (2 - failed) * lam
        set: {failed: failed + 1}
      - when: failed > 0
        # For a repair time that is not exponential, write `after: weibull(shape = 2, mean = 1 / mu)`.
        rate: mu
        set: {failed: failed - 1}
    labels:
      down: failed == 2

experiments:
  design:
    # One run for each value.
    sweep:
      mu: [0.1, 0.5, 2]
    measures:
      unavailability: pair.steady(down)
      mean_life: pair.time_to(down)
    # Paste the paper's table as it stands, or name a CSV with `file:`. The header names axes and
    # measures, and each cell is checked to its last digit.
    published:
      - where: Table 1
        values: |
          mu   unavailability  mean_life
          0,1  1,64·10⁻²       650
          0,5  7,69·10⁻⁴       2650
          2    4,95·10⁻⁵       10 150
  mission:
    sweep:
      mu: [0.1, 0.5, 2]
      t: linspace(0, 5000, 101)
    measures:
      reliability: pair.survival(t, down)

# A printed formula is proved against the model, or gets a counterexample.
formulas:
  - where: (1)
    of: pair.time_to(down)
    symbols: {lam: 0.001..1, mu: 0.1..10}
    printed: (3 * lam + mu) / (2 * lam^2)

figures:
  Figure 1: {experiment: mission, x: t, caption: The chance of running without a total failure.}
