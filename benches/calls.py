#!/usr/bin/env python3
"""Times one `spec.eval` from Python at new parameter values, beside the same value from NumPy."""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy
import relitab

CALLS = 2000
FAILURE_RATE = 0.01
TOLERANCE = 1e-9

# The share of time for which two or more of some units are down, as a function of the repair rate.
Solver = Callable[[float], float]


def model(units: int) -> str:
    return f"""ctmc
const double mu;
module group
  failed : [0..{units}];
  [] failed < {units} -> ({units} - failed) * {FAILURE_RATE} : (failed' = failed + 1);
  [] failed > 0 -> mu : (failed' = failed - 1);
endmodule
"""


def by_relitab(path: Path) -> Solver:
    spec = relitab.load({"spec": 1, "parameters": {"mu": 1}, "models": {"group": {"prism": path}}})
    return lambda mu: spec.eval("group.steady(failed >= 2)", mu=mu)


def by_numpy(units: int) -> Solver:
    failures = numpy.diag(FAILURE_RATE * numpy.arange(units, 0, -1), 1)
    repairs, last = numpy.eye(units + 1, k=-1), numpy.eye(units + 1)[-1]

    def solve(mu: float) -> float:
        generator = failures + mu * repairs
        generator -= numpy.diag(generator.sum(axis=1))
        generator[:, -1] = 1
        return float(numpy.linalg.solve(generator.T, last)[2:].sum())

    return solve


def measure(solve: Solver) -> tuple[float, list[float]]:
    """The median microseconds of a call, and the values."""
    times, values = [], []
    for mu in numpy.linspace(0.1, 2, CALLS).tolist():
        start = time.perf_counter()
        values.append(solve(mu))
        times.append(time.perf_counter() - start)
    return 1e6 * statistics.median(times), values


def main() -> None:
    print("| `spec.eval` | relitab | NumPy | The peer's time over ours |\n" + "| --- " * 4 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for units in (2, 19):
            path = Path(scratch, "group.prism")
            path.write_text(model(units))
            times, values = zip(*map(measure, [by_relitab(path), by_numpy(units)]), strict=True)
            if not numpy.allclose(values, values[0], rtol=TOLERANCE, atol=0):
                sys.exit(f"the answers for {units} units differ")
            cells = " | ".join(f"{microseconds:.0f} µs" for microseconds in times)
            print(f"| {units + 1} states | {cells} | {times[1] / times[0]:.1f}× |", flush=True)


if __name__ == "__main__":
    main()
