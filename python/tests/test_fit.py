import numpy
import pytest
import relitab
from scipy.optimize import brentq


def test_a_censored_weibull_fit_solves_the_profile_equation():
    random = numpy.random.default_rng(5)
    life, watch = 4e4 * random.weibull(1.8, 300), random.uniform(1, 7e4, 300)
    times, failed = numpy.minimum(life, watch), life <= watch
    logs = numpy.log(times)
    shape = brentq(lambda b: 1 / b + logs[failed].mean() - (times**b @ logs) / (times**b).sum(), 0.1, 10, xtol=1e-14)

    found = relitab.fit("weibull", times, failed=failed)
    assert found.value("shape") == pytest.approx(shape, rel=1e-9)
    low, high = found.limits("quantile(w.law(), 0.1)")
    assert low < found.value("quantile(w.law(), 0.1)") < high


def test_a_law_with_its_own_variables_and_counts():
    found = relitab.fit("exponential(mean = m)", [100, 400], failed=[1, 0], count=[4, 6], over={"m": "0..inf"})
    assert (found.value("m"), found.error("m")) == pytest.approx((700, 350))


def test_data_without_an_estimate_fail_at_once():
    with pytest.raises(relitab.InputError, match="no unit has failed"):
        relitab.fit("weibull", [5, 6], failed=[False, False])
    with pytest.raises(ValueError, match="there are 2 times, but `failed` has 1 values"):
        relitab.fit("weibull", [5, 6], failed=[True])
