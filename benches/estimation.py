#!/usr/bin/env python3
"""Times fits and a best design against SciPy, and a fit as its rows grow: estimation.py RELITAB [ROUNDS]

It fails if relitab is further from the true answer than a peer, as far as the peer's printed digits show.
"""
import itertools
import json
import re
import statistics
import sys
import tempfile
from pathlib import Path

from compare import HERE, PEERS, Command, Measurement, in_child, measure

PYTHON: Command = ["env", "OPENBLAS_NUM_THREADS=1", sys.executable]
# The peers print nine digits.
PRINTED = 5e-9
# The least unreliability of redundancy.yaml, from its Karush-Kuhn-Tucker equations at n = [3, 2, 2, 3, 3].
LEAST_UNRELIABILITY = 0.068317612093
# The time of differential evolution depends much on its seed, so the row has the median of these.
SEEDS = range(1, 6)
SIZES = [10_000, 100_000, 1_000_000]


def fastest(command: Command, rounds: int) -> Measurement:
    return min((measure(command) for _ in range(rounds)), key=lambda run: run.seconds)


def cell(run: Measurement) -> str:
    return f"{run.seconds:.2f} s, {run.megabytes:.0f} MB"


def true_mean_shape(data: Path) -> float:
    """The mean of the samples' estimates, by bisection of the profile score in extended precision."""
    import numpy

    sample, times, failed = numpy.loadtxt(data, delimiter=",", skiprows=1, unpack=True)
    samples = int(sample.max())
    logs = numpy.log(times.astype(numpy.longdouble) / times.max()).reshape(samples, -1)
    flags = failed.reshape(samples, -1)
    mean_log = (logs * flags).sum(axis=1) / flags.sum(axis=1)
    low, high = numpy.full(samples, 0.5), numpy.full(samples, 5.0)
    for _ in range(45):
        shape = (low + high) / 2
        powers = numpy.exp(shape[:, None] * logs)
        is_too_low = 1 / shape + mean_log > (powers * logs).sum(axis=1) / powers.sum(axis=1)
        low, high = numpy.where(is_too_low, shape, low), numpy.where(is_too_low, high, shape)
    return float(low.mean())


def write_spec(data: Path, samples: int) -> Path:
    """Writes a spec that fits each sample of a file."""
    fit = {"law": "weibull", "data": "field"} | ({"where": "sample == chosen"} if samples > 1 else {})
    measures = {"shape_hat": "w.value(shape)", "scale_hat": "w.value(scale)"}
    experiment = {"measures": measures} | ({"sweep": {"chosen": f"1..{samples}"}} if samples > 1 else {})
    spec = {"spec": 1, "data": {"field": {"file": data.name}}, "fits": {"w": fit}, "experiments": {"each": experiment}}
    data.with_suffix(".yaml").write_text(json.dumps(spec))
    return data.with_suffix(".yaml")


def with_a_report(relitab: str, data: Path, samples: int, rounds: int) -> tuple[Measurement, float]:
    """The time of all fits with their appendix and its plot, and their mean shape."""
    run = fastest([relitab, "run", write_spec(data, samples), "--out", data.parent / "out"], rounds)
    header, *rows = (data.parent / "out" / data.stem / "data/each.csv").read_text().splitlines()
    column = header.split(",").index("shape_hat")
    return run, statistics.fmean(float(row.split(",")[column]) for row in rows)


def alone(relitab: str, data: Path, rounds: int) -> tuple[Measurement, float]:
    """The time of one fit, which is all that the peers do, and its shape."""
    run = fastest([relitab, "eval", write_spec(data, 1), "w.value(shape)"], rounds)
    return run, float(run.printed.split()[-1])


def print_row(work: str, ours: Measurement, peer_name: str, peer: Measurement, errors: tuple[float, float]) -> None:
    if errors[0] > max(errors[1], PRINTED):
        sys.exit(f"{work}: our error is {errors[0]:.1e}, and that of {peer_name} only {errors[1]:.1e}")
    speed = peer.seconds / ours.seconds
    print(f"| {work} | {cell(ours)} | {peer_name} | {cell(peer)} | {speed:.1f}× | {errors[0]:.0e} | {errors[1]:.0e} |", flush=True)


def number_after(words: str, run: Measurement) -> float:
    return float(re.findall(rf"{words} ([0-9.]+)", run.printed)[0])


def compare_fits(data: Path, ours: dict[str, tuple[Measurement, float]], rounds: int) -> None:
    truth = in_child(true_mean_shape, data)
    for route, peer_rounds in (("stats", 1), ("profile", rounds)):
        peer = fastest([*PYTHON, PEERS / "fits.py", "fit", data, "--route", route], peer_rounds)
        for work, (run, shape) in ours.items():
            print_row(work, run, f"`{route}`", peer, (abs(shape / truth - 1), abs(number_after("mean shape", peer) / truth - 1)))


def compare_design(relitab: str, rounds: int) -> None:
    ours = fastest([relitab, "eval", HERE / "redundancy.yaml", "best.value(R)"], rounds)
    searches = sorted((measure([*PYTHON, PEERS / "optima.py", str(seed)]) for seed in SEEDS), key=lambda run: run.seconds)
    peer = searches[len(searches) // 2]
    our_error, peer_error = (
        abs((1 - reliability) / LEAST_UNRELIABILITY - 1) for reliability in (float(ours.printed), number_after("R =", peer))
    )
    print_row("a design", ours, "`differential_evolution`", peer, (our_error, peer_error))


def print_growth(relitab: str, million: Path, rounds: int) -> None:
    print("\n| Rows | relitab |\n| --- | --- |")
    for size in SIZES:
        part = million.with_name(f"rows-{size}.csv")
        with million.open() as whole, part.open("w") as file:
            file.writelines(itertools.islice(whole, size + 1))
        print(f"| {size:,} | {cell(alone(relitab, part, rounds)[0])} |", flush=True)


def main(relitab: str, rounds: int = 3) -> None:
    print("| Work | relitab | Route | Peer | The peer's time over ours | Our error | The peer's error |\n" + "| --- " * 7 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        measure([*PYTHON, PEERS / "fits.py", "write", folder])
        many, million = folder / "many.csv", folder / "million.csv"
        compare_fits(many, {"a thousand fits, with a report": with_a_report(relitab, many, 1000, rounds)}, rounds)
        ours = {
            "a million rows": alone(relitab, million, rounds),
            "a million rows, with a report": with_a_report(relitab, million, 1, rounds),
        }
        compare_fits(million, ours, rounds)
        compare_design(relitab, rounds)
        print_growth(relitab, million, rounds)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
