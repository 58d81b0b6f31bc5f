"""The unreliability at a time, or the mean life, of a Galileo tree, by Storm.

Usage: dynamic_tree.py FILE TIME|mttf [--plain]. Symmetries and modules are exploited unless it is plain.
"""
import sys

import stormpy
import stormpy.dft


def solve(path: str, query: str, by_symmetry: bool, by_modules: bool) -> float:
    tree = stormpy.dft.developer.transform_dft(stormpy.dft.load_dft_galileo_file(path), True, True, True)
    stormpy.dft.developer.compute_dependency_conflicts(tree)
    settings = stormpy.dft.DftEnvironment()
    settings.model_builder_environment.use_symmetry_reduction = by_symmetry
    settings.analysis_environment.use_modularisation = by_modules
    return float(stormpy.dft.analyze_dft(tree, stormpy.parse_properties(query), environment=settings)[0])


def value(path: str, measure: str, *flags: str) -> float:
    query = 'Tmin=? [F "failed"]' if measure == "mttf" else f'Pmin=? [F<={measure} "failed"]'
    is_reduced = "--plain" not in flags
    try:
        return solve(path, query, is_reduced, is_reduced)
    except RuntimeError:
        # Storm cannot compose Markov automata for a mean life.
        return solve(path, query, is_reduced, by_modules=False)


if __name__ == "__main__":
    print(repr(value(*sys.argv[1:])))
