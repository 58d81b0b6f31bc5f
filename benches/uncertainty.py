#!/usr/bin/env python3
"""Runs the uncertainty analysis of some Aralia trees beside SCRAM's, as whole processes with the same number of trials.

Usage: uncertainty.py RELITAB FOLDER [ROUNDS]. The folder has aralia/ and aralia.csv.
Each event gets an independent lognormal deviate about its probability, so the true mean is the tree's point value.
"""
import re
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from clocks import rows
from compare import Command, measure

TREES = ["chinese", "baobab1", "das9201", "edf9205", "isp9602"]
TRIALS = "100000"
ERROR_FACTOR = "3"
# The level of the quantile that an error factor belongs to.
LEVEL = "0.95"
# A mean may lie so many of its half-widths from the truth, which are five standard errors.
ALLOWED = 2.5


def write_with_deviates(source: Path, target: Path) -> None:
    tree = ElementTree.parse(source)
    for event in tree.iter("define-basic-event"):
        (point,) = event.findall("float")
        event.remove(point)
        deviate = ElementTree.SubElement(event, "lognormal-deviate")
        for argument in (point.attrib["value"], ERROR_FACTOR, LEVEL):
            ElementTree.SubElement(deviate, "float", value=argument)
    tree.write(target)


def compare(relitab: str, file: Path, truth: float, rounds: int) -> None:
    """Prints one row, with each side's fastest time and the relative half-width of its mean."""
    ours: Command = [relitab, "tree", file, "--uncertainty", "--trials", TRIALS]
    peer: Command = ["scram", "--bdd", "--limit-order", "1", "--uncertainty", "1", "--num-trials", TRIALS, file]
    pairs = [(measure(ours), measure(peer)) for _ in range(rounds)]
    seconds = [min(run.seconds for run in runs) for runs in zip(*pairs)]

    mean, half_width = map(float, re.findall(r"(\S+) ± (\S+)", pairs[0][0].printed)[0])
    if abs(mean - truth) > ALLOWED * half_width:
        sys.exit(f"{ours} gives {mean} ± {half_width}, and not {truth}")
    (interval,) = ElementTree.fromstring(pairs[0][1].printed).iter("confidence-range")
    of_the_peer = (float(interval.attrib["upper-bound"]) - float(interval.attrib["lower-bound"])) / 2
    sides = " | ".join(f"{time:.2f} s, ±{width / truth:.2%}" for time, width in zip(seconds, [half_width, of_the_peer]))
    print(f"| {file.stem} | {sides} | {seconds[1] / seconds[0]:.1f}× |", flush=True)


def main(relitab: str, structures: str, rounds: str = "3") -> None:
    folder = Path(structures).resolve()
    truths = {row["tree"]: row["probability"] for row in rows(folder / "aralia.csv")}
    print("| Tree | relitab | SCRAM | The peer's time over ours |\n" + "| --- " * 4 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in TREES:
            file = Path(scratch) / f"{name}.xml"
            write_with_deviates(folder / "aralia" / file.name, file)
            compare(relitab, file, float(truths[name]), int(rounds))


if __name__ == "__main__":
    main(*sys.argv[1:])
