spec: 1
title: An n by n grid
parameters: {n: 10, p: 0.9}
models:
  grid:
    blocks:
      across: {for: "i in 0..n - 1, j in 1..n - 1", between: [n * i + j, n * i + j + 1], reliability: p}
      along: {for: "i in 0..n - 2, j in 1..n", between: [n * i + j, n * i + j + n], reliability: p}
    labels: {corners: "connected(1, n^2)", all: connected()}
