#!/usr/bin/env python3
"""Runs relitab beside SCRAM, Storm and Graphillion as whole processes, and checks its values against the references.

Usage: structures.py RELITAB FOLDER [ROUNDS [NAME]]. The folder has aralia/, dft/ and their CSV files.
With NAME, only the rows whose names contain that are run.
"""
import json
import math
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from clocks import rows
from compare import HERE, PEERS, Command, measure

# Storm's symmetry reduction made the two references of this tree. These are its values without that.
CORRECTED = {("ftpp_standard", "unreliability"): 0.0192185764249305, ("ftpp_standard", "mttf"): 4.59503338448014}


@dataclass
class Job:
    ours: Command
    peer: Command
    # What our command is to print.
    truth: float
    tolerance: float


def spec_of(key: str, file: Path, scratch: Path) -> Path:
    spec = scratch / f"{file.stem}.yaml"
    spec.write_text(json.dumps({"spec": 1, "models": {"m": {key: str(file)}}}))
    return spec


def static_trees(relitab: str, folder: Path, scratch: Path) -> Iterator[Job]:
    for row in rows(folder / "aralia.csv"):
        if "SCRAM gives no answer" not in row["note"]:
            file = folder / "aralia" / f"{row['tree']}.xml"
            ours: Command = [relitab, "eval", spec_of("open_psa", file, scratch), "m.probability(top)"]
            peer: Command = ["scram", "--bdd", "--probability", "true", "--limit-order", "1", file]
            yield Job(ours, peer, float(row["probability"]), 1e-9)


def dynamic_trees(relitab: str, folder: Path, scratch: Path) -> Iterator[Job]:
    for row in rows(folder / "dft.csv"):
        file = folder / "dft" / f"{row['tree']}.dft"
        asked = [("unreliability", f"m.reach({row['t']}, top)", row["t"]), ("mttf", "m.time_to(top)", "mttf")]
        for column, call, query in asked:
            if row[column]:
                ours: Command = [relitab, "eval", spec_of("galileo", file, scratch), call]
                truth = CORRECTED.get((row["tree"], column), float(row[column]))
                yield Job(ours, [sys.executable, PEERS / "dynamic_tree.py", file, query], truth, 1e-6)


def grid(relitab: str, folder: Path, terminals: str) -> Iterator[Job]:
    (row,) = (row for row in rows(folder / "grids.csv") if (row["n"], row["terminals"]) == ("10", terminals))
    ours: Command = [relitab, "eval", HERE / "grid.yaml", f"grid.probability({terminals})"]
    yield Job(ours, [sys.executable, PEERS / "grid.py", "10", terminals], float(row["reliability"]), 1e-12)


def compare(name: str, jobs: list[Job], rounds: int) -> None:
    """Prints one row, with the sum of each side's fastest times and the greatest of its peaks of memory."""
    seconds, megabytes, worst = [0.0, 0.0], [0.0, 0.0], 0.0
    for job in jobs:
        pairs = [(measure(job.ours), measure(job.peer)) for _ in range(rounds)]
        for side, runs in enumerate(zip(*pairs)):
            seconds[side] += min(run.seconds for run in runs)
            megabytes[side] = max(megabytes[side], runs[0].megabytes)
        value = float(pairs[0][0].printed)
        if not math.isclose(value, job.truth, rel_tol=job.tolerance):
            sys.exit(f"{job.ours} gives {value}, and not {job.truth}")
        worst = max(worst, 0.0 if value == job.truth else abs(value / job.truth - 1))
    sides = " | ".join(f"{time:.2f} s, {memory:.0f} MB" for time, memory in zip(seconds, megabytes))
    print(f"| {name} | {sides} | {seconds[1] / seconds[0]:.1f}× | {worst:.0e} |", flush=True)


def main(relitab: str, structures: str, rounds: str = "3", name: str = "") -> None:
    folder = Path(structures).resolve()
    if not (folder / "aralia.csv").is_file():
        sys.exit(f"{folder} has no aralia.csv: see docs/benchmarks.md, and run `make bench STRUCTURES=ITS_FOLDER`")
    print("| Work | relitab | Peer | The peer's time over ours | Error |\n" + "| --- " * 5 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        works = {
            "41 Aralia trees, beside SCRAM": static_trees(relitab, folder, Path(scratch)),
            "43 values of dynamic trees, beside Storm": dynamic_trees(relitab, folder, Path(scratch)),
            "10 × 10 grid, corners, beside Graphillion": grid(relitab, folder, "corners"),
            "10 × 10 grid, all nodes, beside Graphillion": grid(relitab, folder, "all"),
        }
        for title, jobs in works.items():
            if name in title:
                compare(title, list(jobs), int(rounds))


if __name__ == "__main__":
    main(*sys.argv[1:])
