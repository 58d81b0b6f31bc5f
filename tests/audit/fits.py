"""Fits to random censored, counted, interval and late-entry data, against Newton's method in mpmath."""

import mpmath as mp
import numpy as np
from harness import Audit, decades, short
from scipy import optimize, stats

mp.mp.dps = 30
audit = Audit(2)
rng = audit.rng


def inverse_gaussian(t, shape, mean):
    root = mp.sqrt(shape / t)
    return mp.ncdf(-root * (t / mean - 1)) - mp.exp(2 * shape / mean) * mp.ncdf(-root * (t / mean + 1))


# Each family has its survival function of two positive numbers, the same two in relitab's names, and SciPy's law.
FAMILIES = {
    "weibull": (lambda t, k, s: mp.exp(-((t / s) ** k)), ("shape", "scale"), lambda k: stats.weibull_min(k)),
    "lognormal": (lambda t, k, s: mp.ncdf(-mp.log(t / s) * k), ("1 / sigma", "exp(mu)"), lambda k: stats.lognorm(1 / k)),
    "loglogistic": (lambda t, k, s: 1 / (1 + (t / s) ** k), ("shape", "scale"), lambda k: stats.fisk(k)),
    "gamma": (lambda t, k, s: mp.gammainc(k, t / s, regularized=True), ("shape", "scale"), lambda k: stats.gamma(k)),
    "normal": (lambda t, k, s: mp.ncdf(-(t / s - 1) * 5 * k), ("mean / sd / 5", "mean"), lambda k: stats.norm(1, 0.2 / k)),
    "gumbel": (
        lambda t, k, s: -mp.expm1(-mp.exp(-(t / s - 1) * 5 * k)),
        ("location / scale / 5", "location"),
        lambda k: stats.gumbel_r(1, 0.2 / k),
    ),
    "inverse_gaussian": (
        lambda t, k, s: inverse_gaussian(t, 9 * k * s, s),
        ("shape / mean / 9", "mean"),
        lambda k: stats.invgauss(1 / (9 * k), scale=9 * k),
    ),
}


def sample(law, scale, scheme):
    """Rows of (low, high, count, entry). A failure has low = high, and a suspension an infinite high."""
    draw = lambda size: scale * law.ppf([rng.random() for _ in range(size)])
    if scheme == "inspected":
        edges = [0.0, *(short(scale * law.ppf(p), 5) for p in (0.1, 0.3, 0.5, 0.8)), np.inf]
        counts = np.histogram(draw(300), [-np.inf, *edges[1:]])[0]
        return [(low, high, int(count), 0.0) for low, high, count in zip(edges, edges[1:], counts)]
    if scheme == "late":
        pairs = [(short(life, 5), short(0.5 * entry, 5)) for life, entry in zip(draw(25), draw(25))]
        return [(life, life, 1, entry) for life, entry in pairs if 0 < entry < life]
    lives = sorted(short(life, 5) for life in draw(int(decades(rng, 13, 1200))) if life > 0)
    return [(life, life, 1, 0.0) for life in lives[:12]] + [(lives[11], np.inf, len(lives) - 12, 0.0)]


def likelihood(survival, rows, scale):
    """The log-likelihood, of the logarithms of the shape and of the relative scale."""

    def loglik(u, v):
        S = lambda t: 0 if t == np.inf else survival(mp.mpf(t), mp.exp(u), scale * mp.exp(v))
        total = 0
        for low, high, count, entry in rows:
            mass = -mp.diff(lambda x: S(low * (1 + x)), 0) / low if low == high else (S(low) if low else 1) - S(high)
            total += count * (mp.log(mass) - (mp.log(S(entry)) if entry else 0))
        return total

    return loglik


def maximum(loglik, shape):
    rough = optimize.minimize(lambda x: -float(mp.re(loglik(*x))), [np.log(shape), 0.0], method="Nelder-Mead", tol=1e-4).x
    x = mp.matrix(list(rough))
    for _ in range(3):
        slope = lambda orders: mp.diff(loglik, list(x), orders, h=1e-8)
        information = -mp.matrix([[slope((2, 0)), slope((1, 1))], [slope((1, 1)), slope((0, 2))]])
        x += mp.lu_solve(information, mp.matrix([slope((1, 0)), slope((0, 1))]))
    return x, information**-1


for _ in range(audit.count):
    for family, (survival, names, law) in FAMILIES.items():
        shape, scale = decades(rng, 1.5, 5), decades(rng, 1e-9, 1e9)
        scheme = rng.choice(["censored", "inspected", "late"])
        rows = sample(law(shape), scale, scheme)
        cell = lambda end: "" if end == np.inf else repr(end)
        table = "low,high,count,entry\n" + "".join(f"{low!r},{cell(high)},{n},{entry!r}\n" for low, high, n, entry in rows)
        spec = {"data": {"d": {"values": table}}, "fits": {"w": {"law": family, "data": "d"}}}
        loglik = likelihood(survival, rows, scale)
        (u, v), covariance = maximum(loglik, shape)
        if abs(v) > 6:
            continue
        kind = f"{family}, {scheme}"
        audit.compare(kind, "w.loglik()", loglik(u, v), spec, floor=1e-11)
        audit.compare(kind, f"w.value({names[0]})", mp.exp(u), spec, oracle=1e-11)
        audit.compare(kind, f"w.value({names[1]})", scale * mp.exp(v), spec, oracle=1e-11)
        audit.compare(kind, f"w.error({names[1]})", scale * mp.exp(v) * mp.sqrt(covariance[1, 1]), spec, oracle=1e-8)
audit.finish()
