"""Runs every generator on some seeds, and the fixed questions once. It fails if any of them does."""

import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

GENERATORS = [
    "clocks",
    "laws",
    "simulation",
    "calculus",
    "over_time",
    "renewal",
    "tested_trees",
    "dynamic",
    "chains",
    "structures",
    "fits",
    "designs",
]


def run(job):
    name, *arguments = job
    script = Path(__file__).with_name(f"{name}.py")
    done = subprocess.run([sys.executable, "-B", script, *arguments], capture_output=True, text=True, check=False)
    print(f"== {' '.join(job)}\n{done.stdout}{done.stderr}", end="", flush=True)
    return done.returncode == 0


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("seeds", nargs="+")
parser.add_argument("--rounds", default="")
asked = parser.parse_args()
jobs = [[name, seed, *asked.rounds.split()] for seed in asked.seeds for name in GENERATORS] + [["questions"]]
with ThreadPoolExecutor(os.cpu_count()) as pool:
    failed = [" ".join(job) for job, holds in zip(jobs, pool.map(run, jobs)) if not holds]
sys.exit(f"failed: {', '.join(failed)}" if failed else 0)
