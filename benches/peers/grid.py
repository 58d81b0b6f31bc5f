"""The reliability of an n by n grid whose edges work with probability 0.9, by Graphillion.

Usage: grid.py N corners|all
"""
import sys

from graphillion import GraphSet


def reliability(size: int, terminals: str) -> float:
    nodes = range(1, size * size + 1)
    across = [(node, node + 1) for node in nodes if node % size]
    down = [(node, node + size) for node in nodes if node + size in nodes]
    GraphSet.set_universe(across + down, traversal="bfs")
    joined = list(nodes) if terminals == "all" else [nodes[0], nodes[-1]]
    return float(GraphSet.reliability(dict.fromkeys(across + down, 0.9), joined))


if __name__ == "__main__":
    print(repr(reliability(int(sys.argv[1]), sys.argv[2])))
