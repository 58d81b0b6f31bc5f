#!/usr/bin/env python3
"""Times questions about PRISM models beside Storm, and checks that the answers agree.

Usage: prism.py RELITAB FOLDER [ROUNDS [NAME]]. FOLDER has the models of the Quantitative Verification Benchmark Set.
With NAME, only the rows whose names contain that are run.
"""
import importlib.util
import re
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from compare import HERE, PEERS, Command, Work, compare

# Storm stops when two iterates are within 1e-6, which leaves a larger error in the value.
STORM_TOLERANCE = 1e-4
# On `fms` with 7 tokens, Storm's default and its own linear solver are 1.5e-4 apart.
SLOW_MIXING_TOLERANCE = 3e-4


@dataclass
class Question:
    name: str
    model: Path
    constants: str
    query: str
    tolerance: float = STORM_TOLERANCE


def profiled(folder: Path) -> list[Question]:
    """The questions on which the solvers have been profiled."""
    fleet, cluster = HERE / "fleet.prism", folder / "cluster.prism"
    return [
        Question("fms", folder / "fms.prism", "n=5", 'R{"productivity"}=? [S]'),
        Question("majority", folder / "majority.prism", "", "P=? [F<=500 ((EE > 40) & (CC < 20))]"),
        Question("mapk_cascade", folder / "mapk_cascade.prism", "N=4", 'R{"time"}=? [F kpp=N]'),
        Question("polling", folder / "polling.13.prism", "", 'R{"waiting"}=? [C<=16]'),
        Question("crowds", folder / "crowds.prism", "TotalRuns=5,CrowdSize=15", "P=? [F observe0>1]"),
        Question("egl", folder / "egl.prism", "N=5,L=6", 'R{"messages_A_needs"}=? [F phase=4]'),
        Question("brp", folder / "brp.prism", "N=2048,MAX=8", "P=? [F s=5]"),
        Question("fleet: steady", fleet, "n=79", 'S=? ["down"]'),
        Question("fleet: at t = 100", fleet, "n=79", 'P=? [F[100,100] "down"]'),
        Question("cluster: steady", cluster, "N=128", 'S=? ["premium"]'),
        Question("cluster: reach by t = 20", cluster, "N=128", 'P=? [F<=20 !"minimum"]'),
    ]


def example_of_storm(path: str, scratch: Path) -> Path:
    """A model of the same set that comes with stormpy, with its sizes left open."""
    package = importlib.util.find_spec("stormpy")
    assert package is not None and package.origin is not None
    text = (Path(package.origin).parent / "examples/files" / path).read_text()
    model = scratch / Path(path).name
    model.write_text(re.sub(r"(const int [cNK]) = \d+;", r"\1;", text))
    return model


def further(folder: Path, scratch: Path) -> list[Question]:
    """Other models, sizes and questions."""
    tandem, nand = (example_of_storm(path, scratch) for path in ("ctmc/tandem5.sm", "dtmc/nand-5-2.pm"))
    return [
        Question("tandem: steady", tandem, "c=255", 'R{"customers"}=? [S]'),
        Question("tandem: at t = 0.2", tandem, "c=511", 'R{"customers"}=? [I=0.2]'),
        Question("nand", nand, "N=40,K=2", 'P=? [F "target"]'),
        Question("embedded: down by 12 h", folder / "embedded.prism", "MAX_COUNT=8", 'P=? [F<=43200 "down"]'),
        Question("polling: steady", folder / "polling.13.prism", "", "S=? [s1=1 & !(s=1 & a=1)]"),
        Question("mapk_cascade: at t = 2", folder / "mapk_cascade.prism", "N=4", 'R{"activated"}=? [I=2]'),
        Question("fms: 7 tokens", folder / "fms.prism", "n=7", 'R{"productivity"}=? [S]', SLOW_MIXING_TOLERANCE),
        Question("egl: unfair", folder / "egl.prism", "N=6,L=4", 'P=? [F !"knowA" & "knowB"]'),
    ]


def difference(ours: str, peer: str) -> float:
    return abs(float(peer.split()[-1]) / float(re.split(r"[\s,]", ours.strip())[-1]) - 1)


def work(relitab: str, question: Question) -> Work:
    if not question.model.is_file():
        sys.exit(f"{question.model} is missing: get it from qcomp.org, and run `make bench PRISM_MODELS=ITS_FOLDER`")
    constants = ["-const", question.constants] if question.constants else []
    ours: Command = [relitab, "prism", question.model, *constants, "-pf", question.query]
    peer: Command = [sys.executable, PEERS / "storm.py", question.model, question.constants, question.query]
    return Work(question.name, ours, peer, difference, question.tolerance)


def main(relitab: str, folder: str, rounds: str = "3", name: str = "") -> None:
    print("| Question | relitab | Storm | Storm's time over ours | Share of memory | Difference |\n" + "| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        first, others = profiled(Path(folder)), further(Path(folder), Path(scratch))
        wanted = [question for question in first + others if name in question.name]
        ratios = [compare(work(relitab, question), int(rounds), Path(scratch) / "out") for question in wanted]
    if not name:
        print()
        for rows, some in (("the first seven", ratios[:7]), ("the further questions", ratios[len(first) :]), ("all", ratios)):
            print(f"Geometric mean of {rows}: {statistics.geometric_mean(some):.1f}, from {min(some):.1f} to {max(some):.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
