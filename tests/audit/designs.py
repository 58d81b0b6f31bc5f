"""Random best designs, against enumeration and the conditions of Karush, Kuhn and Tucker."""

import itertools
import math

import mpmath as mp
from harness import Audit, decades, short

mp.mp.dps = 60
audit = Audit(5)
rng = audit.rng
M = lambda x: mp.mpf(repr(x))
dot = lambda first, second: sum(a * b for a, b in zip(first, second))


def counts(stages, most, name="n"):
    return {name: {"for": f"i in 1..{stages}", "in": f"whole 1..{most}"}}


def allocation():
    """Units in parallel in each stage of a series, for the least unreliability or the least cost."""
    stages, most = rng.randint(3, 6), rng.randint(3, 5)
    q = [decades(rng, 1e-6, 0.4) for _ in range(stages)]
    price, mass = ([rng.randint(1, 30) for _ in q] for _ in range(2))
    Q = lambda n: 1 - mp.fprod(1 - M(each) ** k for each, k in zip(q, n))
    designs = list(itertools.product(range(1, most + 1), repeat=stages))
    typical = rng.choice(designs)
    light = [n for n in designs if dot(mass, n) <= dot(mass, typical)]
    parameters = {
        "q": q,
        "price": price,
        "mass": mass,
        "Q": f"1 - prod(i in 1..{stages}, 1 - q[i]^n[i])",
        "cost": f"sum(i in 1..{stages}, price[i] * n[i])",
    }
    weight = f"sum(i in 1..{stages}, mass[i] * n[i]) <= {dot(mass, typical)}"
    budget, target = dot(price, typical), short(1.5 * float(Q(typical)))
    for objective, limit, true in (
        ("Q", f"cost <= {budget}", min(Q(n) for n in light if dot(price, n) <= budget)),
        ("cost", f"Q <= {target}", min(dot(price, n) for n in light if Q(n) <= M(target))),
    ):
        problem = {"minimise": objective, "over": counts(stages, most), "subject_to": [limit, weight]}
        spec = {"parameters": parameters, "optima": {"o": problem}}
        audit.compare(f"allocation, least {objective}", f"o.value({objective})", true, spec)


def proof_tests():
    """Groups of n channels, each with the mean unavailability (rate T)^n / (n + 1), within a budget for tests."""
    groups = rng.randint(2, 3)
    rates, prices = [decades(rng, 1e-9, 1e-5) for _ in range(groups)], [decades(rng, 10, 1e4) for _ in range(groups)]
    budget = short(rng.uniform(groups + 0.5, 3 * groups))

    def least(n):
        left = M(budget) - sum(n)
        terms = list(zip(map(M, rates), map(M, prices), n))
        intervals = lambda y: [(mp.exp(y) * c * (k + 1) / (k * rate**k)) ** (mp.mpf(1) / (k + 1)) for rate, c, k in terms]
        spent = lambda y: sum(c / T for (_, c, _), T in zip(terms, intervals(y)))
        best = intervals(mp.findroot(lambda y: mp.log(spent(y) / left), (-20, -19)))
        return sum((rate * T) ** k / (k + 1) for (rate, _, k), T in zip(terms, best))

    true = min(least(n) for n in itertools.product(range(1, 4), repeat=groups) if sum(n) < budget)
    parameters = {"lam": rates, "c": prices, "U": f"sum(i in 1..{groups}, (lam[i] * T[i])^n[i] / (n[i] + 1))"}
    over = counts(groups, 3) | {"T": {"for": f"i in 1..{groups}", "in": "0..inf"}}
    problem = {"minimise": "U", "over": over, "subject_to": [f"sum(i in 1..{groups}, n[i] + c[i] / T[i]) <= {budget}"]}
    audit.compare("test intervals", "o.value(U)", true, {"parameters": parameters, "optima": {"o": problem}})


def station():
    """The cheapest number of units and rate of repair at which a birth-death chain is available enough."""
    rate, target, price = decades(rng, 1e-6, 1e-2), decades(rng, 1e-12, 1e-4), decades(rng, 0.1, 100)

    def cost(n):
        weights = lambda y: [math.perm(n, k) * mp.exp(-k * y) for k in range(n + 1)]
        y = mp.findroot(lambda y: mp.log(weights(y)[n] / sum(weights(y)) / M(target)), (5, 6))
        return n + M(price) * mp.exp(y) / 1000

    transitions = [
        {"when": "failed < n", "rate": f"(n - failed) * {rate}", "set": {"failed": "failed + 1"}},
        {"when": "failed > 0", "rate": "mu", "set": {"failed": "failed - 1"}},
    ]
    problem = {
        "minimise": "cost",
        "over": {"n": "whole 2..6", "mu": "0..inf"},
        "subject_to": [f"m.steady(failed == n) <= {target}"],
    }
    spec = {
        "parameters": {"cost": f"n + {price} * mu / {rate} / 1000"},
        "models": {"m": {"variables": {"failed": "0..n"}, "transitions": transitions}},
        "optima": {"o": problem},
    }
    audit.compare("station", "o.value(cost)", min(map(cost, range(2, 7))), spec)


for _ in range(audit.count):
    allocation()
    proof_tests()
    station()
audit.finish()
