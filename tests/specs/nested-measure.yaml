# Measures inside the conditions and rewards of others, in either order, above 2,000 states.
# The values are from a sparse LU decomposition.
spec: 1
models:
  m:
    variables: {a: 0..50, b: 0..50}
    transitions:
      - {when: a < 50, rate: 1, set: {a: a + 1}}
      - {when: a > 0, rate: 1.5, set: {a: a - 1}}
      - {when: b < 50, rate: 1, set: {b: b + 1}}
      - {when: b > 0, rate: 1.1, set: {b: b - 1}}
experiments:
  one:
    measures:
      first_listed: m.first(a == 5, b > mean)
      mean: m.steady(b)
  other:
    measures:
      mean: m.steady(b)
      last_listed: m.first(a == 5, b > mean)
  ratio:
    measures:
      share: m.accumulated_until(a == 5, b / m.time_to(a == 3))
  nested:
    measures:
      rescaled: m.accumulated_until(a == 5, b / m.steady(b))
