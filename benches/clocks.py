#!/usr/bin/env python3
"""Times the models of clocks/, and checks each value against the true one beside it: clocks.py RELITAB [ROUNDS]

No peer answers them to the same accuracy, so the rows have times and no ratios.
"""
import csv
import sys
import tempfile
from pathlib import Path

from compare import HERE, measure

TOLERANCE = 1e-6
# Two half-widths are four standard errors, so a sound simulation hardly ever fails.
HALF_WIDTHS = 2


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def worst_error(spec: Path, out: Path) -> str:
    worst, widest = 0.0, 0.0
    for expected in rows(spec.with_suffix(".expected.csv")):
        run = rows(out / spec.stem / "data" / f"{expected['experiment']}.csv")[int(expected["row"]) - 1]
        name, truth = expected["measure"], float(expected["value"])
        error, half_width = abs(float(run[name]) / truth - 1), float(run.get(f"{name}_error", 0)) / truth
        if not error <= max(TOLERANCE, HALF_WIDTHS * half_width):
            sys.exit(f"{spec.stem}: {name} is {run[name]}, and not {truth}")
        worst, widest = max(worst, error), max(widest, half_width)
    return f"{worst:.1%}, within ± {widest:.1%}" if widest else f"{worst:.0e}"


def main(relitab: str, rounds: str = "3") -> None:
    print("| Model | relitab | Error |\n| --- | --- | --- |")
    for spec in sorted((HERE / "clocks").glob("*.yaml")):
        with tempfile.TemporaryDirectory() as out:
            runs = [measure([relitab, "run", spec, "--out", out]) for _ in range(int(rounds))]
            best = min(runs, key=lambda run: run.seconds)
            print(f"| {spec.stem} | {best.seconds:.2f} s, {best.megabytes:.0f} MB | {worst_error(spec, Path(out))} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
