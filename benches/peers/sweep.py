#!/usr/bin/env python3
"""million-runs.yaml as a careful NumPy user would write it: sweep.py OUT.csv

Needs `pip install numpy polars`. One batched LAPACK solve, then one CSV write.
"""
import sys

import numpy as np
import polars as pl

c, beta = (a.ravel() for a in np.meshgrid(np.linspace(0.1, 5, 1000), np.linspace(1, 100, 1000), indexing="ij"))
balance = np.zeros((c.size, 6, 6))


def flow(source: int, target: int, rate: float | np.ndarray) -> None:
    balance[:, target, source] += rate
    balance[:, source, source] -= rate


for base, load in ((0, 1), (3, c)):
    for failed in range(2):
        flow(base + failed, base + failed + 1, load * (1.5 - 0.5 * failed))
        flow(base + failed + 1, base + failed, beta)
    for failed in range(3):
        flow(base + failed, 3 - base + failed, 1)
balance[:, 5, :] = 1
p = np.linalg.solve(balance, np.eye(6)[5])
pl.DataFrame({"c": c, "beta": beta, "down": p[:, 2] + p[:, 5]}).write_csv(sys.argv[1])
