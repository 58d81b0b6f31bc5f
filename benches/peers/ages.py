#!/usr/bin/env python3
"""replacement-ages.yaml as a careful SciPy user would write it: ages.py OUT.csv

The survival function is plain arithmetic, which is far quicker than a law of scipy.stats.
"""
import math
import sys

import numpy as np
from scipy.integrate import quad
from scipy.optimize import minimize_scalar


def best_age(shape: float, ratio: float) -> float:
    def survival(time: float) -> float:
        return math.exp(-((time / 1000) ** shape))

    def cost(age: float) -> float:
        return float((1 + (ratio - 1) * (1 - survival(age))) / quad(survival, 0, age)[0])

    return float(minimize_scalar(cost, bounds=(1, 5000), method="bounded").x)


shapes, ratios = np.linspace(1.5, 4, 40).tolist(), np.linspace(3, 27, 25).tolist()
rows = [(shape, ratio, best_age(shape, ratio)) for shape in shapes for ratio in ratios]
np.savetxt(sys.argv[1], rows, delimiter=",", header="shape,ratio,age", comments="")
