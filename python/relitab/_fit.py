"""A fit of a law to life data, in one call."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from . import _values
from ._source import ReadSpec, Source
from ._spec import NO_FILE, Spec

# The file that the data are taken to stand in.
DATA_FILE = "data.csv"


@dataclass(frozen=True)
class Fit:
    """A law that is fitted by maximum likelihood. `fit` makes one.

    An expression may read the law's variables by their names, and the fitted law as `w.law()`. `spec` is the spec
    behind it, in which the fit is called `w`.
    """

    spec: Spec
    law: str
    loglik: float

    def value(self, expression: str) -> float:
        """The value of an expression at the estimate."""
        return self.spec.eval(f"w.value({expression})")

    def error(self, expression: str) -> float:
        """The standard error of an expression."""
        return self.spec.eval(f"w.error({expression})")

    def limits(self, expression: str, level: float = 0.95) -> tuple[float, float]:
        """The likelihood-ratio interval of an expression, at a two-sided level."""
        arguments = f"({expression}, {_values.expression(level)})"
        return self.spec.eval(f"w.lower{arguments}"), self.spec.eval(f"w.upper{arguments}")


def fit(
    law: str,
    times: Iterable[float],
    *,
    failed: Iterable[float] | None = None,
    count: Iterable[float] | None = None,
    entry: Iterable[float] | None = None,
    over: Mapping[str, str] | None = None,
) -> Fit:
    """Fits a law to the lives of some units.

    `law` is the name of a family, such as "weibull", or a law whose variables and their ranges are listed in `over`.
    `failed` is false for each unit that still worked, `count` is the number of units that fared alike, and `entry` is
    the age at which watching began.
    """
    given = {"time": times, "failed": failed, "count": count, "entry": entry}
    columns = {name: _cells(name, values) for name, values in given.items() if values is not None}
    for name, cells in columns.items():
        if len(cells) != len(columns["time"]):
            raise ValueError(f"there are {len(columns['time'])} times, but `{name}` has {len(cells)} values")
    columns.setdefault("failed", ["1"] * len(columns["time"]))
    csv = "\n".join([",".join(columns), *map(",".join, zip(*columns.values(), strict=True))])

    described = {"law": law, "data": "units", **({} if over is None else {"over": over})}
    keys = {"data": {"units": {"file": DATA_FILE}}, "fits": {"w": described}}
    files = [(NO_FILE, _values.yaml({"spec": 1, **keys}, {}).encode()), (DATA_FILE, csv.encode())]
    spec = Spec(ReadSpec(Source(NO_FILE, files, None, None)))
    return Fit(spec, law, spec.eval("w.loglik()"))


def _cells(name: str, values: Iterable[float]) -> list[str]:
    numbers = [float(value) for value in values]
    if not all(map(math.isfinite, numbers)):
        raise ValueError(f"`{name}` has a value that is missing or not finite")
    return [repr(number) for number in numbers]
