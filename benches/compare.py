#!/usr/bin/env python3
"""Runs relitab and its peers as whole processes, checks that they agree, and prints the ratios.

Usage: compare.py RELITAB [ROUNDS [NAME]]. `make bench` runs it among the peers' packages.
With NAME, only the rows whose names contain that are run.
"""
import json
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PEERS = HERE / "peers"
# SciPy finds a place from values alone, which fix it only to about the root of their error.
SCIPY_TOLERANCE = 1e-4

Command = list[str | Path]


@dataclass
class Work:
    name: str
    ours: Command
    peer: Command
    # The largest relative difference, from what both printed or wrote.
    difference: Callable[[str, str], float]
    tolerance: float


@dataclass
class Measurement:
    seconds: float
    megabytes: float
    printed: str


def measure(command: Command) -> Measurement:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert process.stdout is not None
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"{command} failed:\n{printed}")
    return Measurement(seconds, usage.ru_maxrss / 1024, printed)


def printed_difference(ours: str, peer: str) -> float:
    return abs(float(peer.split()[-1]) / float(ours.split()[-1]) - 1)


def sweep_difference(out: Path) -> float:
    import polars

    ours, peer = (polars.read_csv(path).to_numpy() for path in (out / "million-runs/data/grid.csv", out / "peer.csv"))
    return float(abs(peer / ours - 1).max())


def curve_difference(out: Path) -> float:
    """The peer writes only pictures, so its function is asked for the times of our curves."""
    import polars

    sys.argv[1:] = [str(out)]
    peer, worst = runpy.run_path(str(PEERS / "figures.py")), 0.0
    for name, letter in (("availability", "K"), ("reliability", "R")):
        for (variant, c), rows in polars.read_csv(out / f"tran/data/{name}.csv").group_by("variant", "c"):
            peer["curve"].__globals__["TIMES"] = rows["t"].to_numpy()
            for kind in ("stable", "random"):
                curve = peer["curve"](c, *peer["VARIANTS"][variant - 1], letter == "R", kind == "stable")
                worst = max(worst, float(abs(curve - rows[f"{letter}_{kind}"].to_numpy()).max()))
    return worst


def age_difference(out: Path) -> float:
    """Both are set against the zero of the cost's slope, and ours must be the nearer."""
    import numpy
    from scipy.optimize import brentq
    from scipy.special import gamma, gammainc

    def slope(age: float, shape: float, ratio: float) -> float:
        hazard = (age / 1000) ** shape
        cycle = 1000 * gamma(1 + 1 / shape) * gammainc(1 / shape, hazard)
        return float(shape * hazard / age * cycle + numpy.expm1(-hazard) - 1 / (ratio - 1))

    paths = (out / "replacement-ages/data/ages.csv", out / "peer.csv")
    ours, peer = (numpy.loadtxt(path, delimiter=",", skiprows=1) for path in paths)
    truth = numpy.array([brentq(slope, 1, 5000, args=(shape, ratio)) for shape, ratio, _ in ours])
    our_error, peer_error = (abs(side[:, 2] / truth - 1).max() for side in (ours, peer))
    if our_error > peer_error:
        sys.exit(f"our ages are off by {our_error:.1e}, and the peer's by only {peer_error:.1e}")
    return float(abs(peer / ours - 1).max())


def in_child(check: Callable[[Path], float], out: Path) -> float:
    """A child starts with its parent's peak memory, so the parent must load nothing large."""
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(1) as pool:
        return pool.submit(check, out).result()


def field_data(scratch: Path) -> Path:
    """A spec whose data are a million made-up times, each with a flag."""
    rows = (f"{row},{row * 7919 % 876000 / 10},{row % 3 // 2}\n" for row in range(1_000_000))
    with (scratch / "field.csv").open("w") as file:
        file.write("unit,time,failed\n")
        file.writelines(rows)
    spec = scratch / "field.yaml"
    spec.write_text(json.dumps({"spec": 1, "data": {"field": {"file": "field.csv"}}}))
    return spec


def all_work(relitab: str, scratch: Path) -> list[Work]:
    out = scratch / "out"
    return [
        Work(
            "a million runs, with CSV",
            [relitab, "run", HERE / "million-runs.yaml", "--out", out],
            [sys.executable, PEERS / "sweep.py", out / "peer.csv"],
            lambda *_: in_child(sweep_difference, out),
            1e-9,
        ),
        Work(
            "a million rows of data",
            [relitab, "eval", field_data(scratch), "sum(field.failed) / sum(field.time)"],
            [sys.executable, PEERS / "field.py", scratch / "field.csv"],
            printed_difference,
            1e-12,
        ),
        Work(
            "tran, everything",
            [relitab, "run", HERE.parent / "experiments/tran.yaml", "--out", out],
            ["env", "OPENBLAS_NUM_THREADS=1", sys.executable, PEERS / "figures.py", out],
            lambda *_: in_child(curve_difference, out),
            1e-8,
        ),
        Work(
            "1,000 replacement ages",
            [relitab, "run", HERE / "replacement-ages.yaml", "--out", out],
            [sys.executable, PEERS / "ages.py", out / "peer.csv"],
            lambda *_: in_child(age_difference, out),
            SCIPY_TOLERANCE,
        ),
    ]


def compare(work: Work, rounds: int, out: Path) -> float:
    """Prints one row from each side's fastest round, and gives the ratio of the times."""
    pairs = []
    for _ in range(rounds):
        shutil.rmtree(out, ignore_errors=True)
        pairs.append((measure(work.ours), measure(work.peer)))
    ours, peer = (min(side, key=lambda own: own.seconds) for side in zip(*pairs))
    difference = work.difference(ours.printed, peer.printed)
    if not difference <= work.tolerance:
        sys.exit(f"{work.name}: the answers differ by {difference:.1e}\n{ours.printed}{peer.printed}")
    sides = " | ".join(f"{side.seconds:.2f} s, {side.megabytes:.0f} MB" for side in (ours, peer))
    speed, memory = peer.seconds / ours.seconds, ours.megabytes / peer.megabytes
    print(f"| {work.name} | {sides} | {speed:.1f}× | {memory:.2f} | {difference:.0e} |", flush=True)
    return speed


def main(relitab: str, rounds: str = "3", name: str = "") -> None:
    print("| Work | relitab | Peer | The peer's time over ours | Share of memory | Difference |\n" + "| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for work in all_work(relitab, Path(scratch)):
            if name in work.name:
                compare(work, int(rounds), Path(scratch) / "out")


if __name__ == "__main__":
    main(*sys.argv[1:])
