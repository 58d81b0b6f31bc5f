#!/usr/bin/env python3
"""Shows how time and memory grow from one job to a larger one: growth.py RELITAB CLUSTER_PRISM [ROUNDS]"""
import json
import sys
import tempfile
from pathlib import Path

from compare import HERE, Command, measure

# With ten times the states, each unit fails less often, so that the repairer is as busy as before.
LARGER_FLEET = ["--set", "n=171", "--set", f"lam={0.002 * 79 / 171}"]


def jobs(relitab: str, cluster: Path, scratch: Path) -> dict[str, tuple[Command, Command]]:
    def of_fleet(call: str) -> tuple[Command, Command]:
        command: Command = [relitab, "eval", HERE / "fleet.yaml", call]
        return command, [*command, *LARGER_FLEET]

    def of_cluster(call: str) -> Command:
        return [relitab, "eval", scratch / "cluster.yaml", call, "--set", "N=128"]

    def reach(time: int) -> Command:
        return of_cluster(f'm.reach({time}, not label("minimum"))')

    def run(spec: Path) -> Command:
        return [relitab, "run", spec, "--out", scratch / "out"]

    (scratch / "cluster.yaml").write_text(json.dumps({"spec": 1, "models": {"m": {"prism": str(cluster)}}}))
    million, more_runs = HERE / "million-runs.yaml", scratch / "more-runs.yaml"
    more_runs.write_text(million.read_text().replace("linspace(1, 100, 1000)", "linspace(1, 100, 10000)"))
    return {
        "fleet: steady, 1 to 10 million states": of_fleet("fleet.steady(a + b + c >= 40)"),
        "fleet: at t = 100, 1 to 10 million states": of_fleet("fleet.at(100, a + b + c >= 40)"),
        "1 to 10 million runs": (run(million), run(more_runs)),
        "cluster: t = 20 to 200": (reach(20), reach(200)),
        "cluster: t = 200 to 2,000": (reach(200), reach(2000)),
        "cluster: t = 2,000 to 20,000": (reach(2000), reach(20_000)),
        "cluster: its long run to t = 2,000": (of_cluster('m.steady(label("premium"))'), reach(2000)),
    }


def main(relitab: str, cluster: str, rounds: str = "3") -> None:
    print("| From one job to another | Time | Memory |\n" + "| --- " * 3 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for name, commands in jobs(relitab, Path(cluster).resolve(), Path(scratch)).items():
            pairs = [[measure(command) for command in commands] for _ in range(int(rounds))]
            first, second = (min(side, key=lambda run: run.seconds) for side in zip(*pairs))
            print(f"| {name} | {second.seconds / first.seconds:.1f}× | {second.megabytes / first.megabytes:.1f}× |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
