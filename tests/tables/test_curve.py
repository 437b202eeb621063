import pytest
from helpers import scenario_of, trace_of

from tracer.tables.curve import fitness_curve


def test_the_curve_reaches_a_peak_that_is_one_chromosome_wide():
    trace = trace_of(scenario_of("dispatch-conventional", ga__generations=0))
    dispatch, count = trace.problem.dispatch, 2**trace.problem.encoding.length
    low, high = dispatch.lambda_range

    def fitness(lam):
        total = sum(min(max((lam - u.linear) / (2 * u.square), u.low), u.high) for u in dispatch.system.units)
        return 1 / (1 + dispatch.k * abs(dispatch.system.demand - total))

    peak = max(fitness(low + number / count * (high - low)) for number in range(count))
    assert round(peak, 3) == 0.877
    for members in ((), trace.state().members):
        assert max(height for _, height in fitness_curve(trace.problem, members).line) == pytest.approx(peak)
