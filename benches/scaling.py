#!/usr/bin/env python3
"""Writes one model of each size in each way, and prints the time and the memory that relitab takes for it.

Usage: scaling.py RELITAB [NAME]. With NAME, only the rows whose names contain that are run. Each value is checked against its closed form.
"""
import math
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from compare import measure

SIZES = [200, 2_000, 20_000]
ROUNDS = 3
TOLERANCE = 1e-9
# The queue's arrival rate, beside a service rate of 1; and the failure probability of an event or a link.
LOAD, FAILURE = 0.9, 0.001


@dataclass
class Way:
    name: str
    file: str
    lines: Callable[[int], Iterator[str]]
    # The command's arguments after the file, with `{n}` for the size.
    question: list[str]
    truth: Callable[[int], float]
    # The size at which the model is written, where that is not the size of the row.
    order: Callable[[int], int] = int


def empty_queue(states: int) -> float:
    return (1 - LOAD) / (1 - LOAD**states)


def variables(states: int) -> Iterator[str]:
    yield f"spec: 1\nmodels:\n  m:\n    variables: {{s: 0..{states - 1}}}\n    transitions:"
    yield f"      - {{when: s < {states - 1}, rate: {LOAD}, set: {{s: s + 1}}}}"
    yield "      - {when: s > 0, rate: 1, set: {s: s - 1}}"


def named_states(states: int) -> str:
    return "spec: 1\nmodels:\n  m:\n    states: [" + ", ".join(f"s{state}" for state in range(states)) + "]"


def listed(states: int) -> Iterator[str]:
    yield named_states(states) + "\n    transitions:"
    for state in range(states - 1):
        yield f"      - {{from: s{state}, to: s{state + 1}, rate: {LOAD}}}"
        yield f"      - {{from: s{state + 1}, to: s{state}, rate: 1}}"


def matrix(states: int) -> Iterator[str]:
    yield named_states(states) + "\n    matrix:"
    entries = {-1: "1", 0: "rest", 1: str(LOAD)}
    for row in range(states):
        yield "      - [" + ", ".join(entries.get(column - row, "0") for column in range(states)) + "]"


def commands(states: int) -> Iterator[str]:
    yield f"ctmc\nmodule queue\n  s : [0..{states - 1}];"
    for state in range(states - 1):
        yield f"  [] s={state} -> {LOAD} : (s'={state + 1});\n  [] s={state + 1} -> 1 : (s'={state});"
    yield "endmodule"


def pairs(gate: str, event: str) -> Callable[[int], Iterator[str]]:
    def lines(events: int) -> Iterator[str]:
        yield 'toplevel "top";\n"top" or ' + " ".join(f'"g{pair}"' for pair in range(events // 2)) + ";"
        for pair in range(events // 2):
            yield f'"g{pair}" {gate} "a{pair}" "b{pair}";\n"a{pair}" {event};\n"b{pair}" {event};'

    return lines


def links(count: int) -> Iterator[str]:
    yield "spec: 1\nmodels:\n  m:\n    blocks:"
    for link in range(count):
        yield f"      l{link}: {{between: [{link // 2}, {link // 2 + 1}], reliability: {1 - FAILURE}}}"


def no_pair_fails(events: int, of_a_pair: float) -> float:
    return math.exp(events // 2 * math.log1p(-of_a_pair))


def cold_pair_fails(exposure: float) -> float:
    return -math.expm1(-exposure) - exposure * math.exp(-exposure)


WAYS = [
    Way("variables (states)", "m.yaml", variables, ["eval", "m.steady(s == 0)"], empty_queue),
    Way("listed states", "m.yaml", listed, ["eval", "m.steady(s0)"], empty_queue),
    Way("a matrix (entries)", "m.yaml", matrix, ["eval", "m.steady(s0)"], empty_queue, math.isqrt),
    Way("PRISM commands (states)", "m.sm", commands, ["prism", "-pf", "S=? [s=0]"], empty_queue),
    Way("events under static gates", "m.dft", pairs("and", f"prob={FAILURE}"), ["tree"], lambda n: 1 - no_pair_fails(n, FAILURE**2)),
    Way(
        "events under spare gates",
        "m.dft",
        pairs("csp", "lambda=1e-5 dorm=0"),
        ["tree", "--time", "100"],
        lambda n: 1 - no_pair_fails(n, cold_pair_fails(1e-3)),
    ),
    Way("links", "m.yaml", links, ["eval", "m.probability(connected(0, {half}))"], lambda n: no_pair_fails(n, FAILURE**2)),
]


def cell(relitab: str, way: Way, size: int, scratch: Path) -> str:
    file, order = scratch / way.file, way.order(size)
    file.write_text("\n".join(way.lines(order)) + "\n")
    command, *rest = (word.replace("{half}", str(size // 2)) for word in way.question)
    best = min((measure([relitab, command, file, *rest]) for _ in range(ROUNDS)), key=lambda run: run.seconds)
    value, truth = float(re.findall(r"\d[\d.e+-]*$", best.printed, re.MULTILINE)[0]), way.truth(order)
    if not abs(value / truth - 1) <= TOLERANCE:
        sys.exit(f"{way.name} at {size}: {value}, where the truth is {truth}")
    return f"{1000 * best.seconds:.0f} ms, {best.megabytes:.0f} MB"


def main(relitab: str, name: str = "") -> None:
    print("| Written as | " + " | ".join(f"{size:,}" for size in SIZES) + " |\n" + "| --- " * (1 + len(SIZES)) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for way in (way for way in WAYS if name in way.name):
            print(f"| {way.name} | " + " | ".join(cell(relitab, way, size, Path(scratch)) for size in SIZES) + " |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
