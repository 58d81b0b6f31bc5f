#!/usr/bin/env python3
"""Times stiff chains beside Storm, and checks each value against the true one beside its spec.

Usage: chains.py RELITAB FOLDER [ROUNDS [NAME]]. With NAME, only the specs whose names contain that are run.
"""
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from clocks import rows, worst_error
from compare import PEERS, measure

STORM_SECONDS = 60
DOWN_BY = 'P=? [F<={} "down"]'
DOWN_AT = 'P=? [F[{0},{0}] "down"]'
# The measures of each spec, in its order. `{t}` stands for that axis. Storm has no quantiles in continuous time.
QUERIES = {
    "b1-life": [],
    "erlang-lives": ["S=? [" + "+".join(f"(w{unit}=9 ? 1 : 0)" for unit in range(5)) + " >= 3]"],
    "grid-sweep": ['S=? ["down"]'],
    "million-steps": ["P=? [F[1000000,1000000] x1=1]"],
    "one-crew": [DOWN_AT.format(87600), DOWN_BY.format(87600)],
    "one-year": [DOWN_BY.format(8760)],
    "reliability-curve": [DOWN_BY.format("{t}")],
    "slow-environment": ['S=? ["down" & env=1]'],
    "sweep-at-time": [DOWN_AT.format(8760)],
    "sweep-at-time-small": [DOWN_AT.format(8760)],
    "sweep-long-run": ['S=? ["down"]'],
    "ten-years-fleet": ["P=? [F[87600,87600] n>=20]"],
    "three-scales": ["S=? [c=42]"],
    "thirty-years": [DOWN_BY.format(262800)],
    "thirty-years-large": [DOWN_BY.format(262800)],
}


def exported(relitab: str, spec: Path, scratch: Path) -> Path:
    """An export has numbers for rates. Those that double with `k` get that factor back, as a constant."""

    def lines(k: int) -> list[str]:
        fixed = scratch / "fixed.yaml"
        fixed.write_text(f"{spec.read_text()}\nparameters: {{k: {k}}}\n")
        command: list[str | Path] = [relitab, "export", fixed, "--format", "prism"]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()

    once, twice = lines(1), lines(2)
    scaled = [line if line == other else line.replace("-> ", "-> k * ") for line, other in zip(once, twice)]
    model = scratch / "model.prism"
    model.write_text("\n".join(scaled + ["const double k;"] * (once != twice)))
    return model


def by_storm(relitab: str, spec: Path, runs: list[dict[str, str]], scratch: Path) -> str:
    """Its time and its largest error."""
    queries = QUERIES[spec.stem]
    if not queries:
        return "cannot be asked"
    if "k" in runs[0]:
        plan = [(f"k={run['k']}", queries) for run in runs]
    else:
        plan = [("", [query.format(**run) for run in runs for query in queries])]
    (scratch / "runs.json").write_text(json.dumps(plan))
    command: list[str | Path] = [sys.executable, PEERS / "storm_runs.py", exported(relitab, spec, scratch), scratch / "runs.json"]

    start = time.perf_counter()
    try:
        printed = subprocess.run(command, check=True, capture_output=True, text=True, timeout=STORM_SECONDS).stdout
    except subprocess.TimeoutExpired:
        return f"no answer in {STORM_SECONDS} s"
    seconds = time.perf_counter() - start

    # Storm prints its warnings among the values.
    values = [float(line) for line in printed.splitlines() if line[:1].isdigit() or line[:1] == "-"]
    measures = list(runs[0])[-len(queries) :]
    errors = []
    for expected in rows(spec.with_suffix(".expected.csv")):
        place = (int(expected["row"]) - 1) * len(queries) + measures.index(expected["measure"])
        errors.append(abs(values[place] / float(expected["value"]) - 1))
    return f"{seconds:.1f} s, error {max(errors):.0e}"


def main(relitab: str, folder: str, rounds: str = "3", name: str = "") -> None:
    specs = sorted(Path(folder).glob("*.yaml"), key=lambda spec: spec.stem)
    if not specs:
        sys.exit(f"{folder} has no specs: run `make bench STIFF_CHAINS=THEIR_FOLDER`")
    print("| Model | relitab | Error | Storm |\n| --- | --- | --- | --- |")
    for spec in (spec for spec in specs if name in spec.stem):
        with tempfile.TemporaryDirectory() as scratch:
            out = Path(scratch) / "out"
            best = min((measure([relitab, "run", spec, "--out", out]) for _ in range(int(rounds))), key=lambda run: run.seconds)
            error = worst_error(spec, out)
            storm = by_storm(relitab, spec, rows(out / spec.stem / "data/e.csv"), Path(scratch))
            print(f"| {spec.stem} | {best.seconds:.2f} s, {best.megabytes:.0f} MB | {error} | {storm} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
