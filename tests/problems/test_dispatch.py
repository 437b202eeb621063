import pytest
from hypothesis import given
from hypothesis import strategies as st

from tracer.problems.dispatch.system import Dispatch, make_units
from tracer.problems.formulas.formula import Formula


@given(
    st.lists(
        st.tuples(st.integers(1, 20), st.integers(1, 9), st.integers(0, 30), st.integers(0, 40)), min_size=1, max_size=5
    ),
    st.floats(0, 1),
)
def test_no_shift_of_load_between_units_beats_the_exact_dispatch(figures, part):
    rows = [{"b": b, "c": c / 100, "Pmin": low, "Pmax": low + room} for b, c, low, room in figures]
    cost = Formula.parse("bP + c(P - 1)^2", dict.fromkeys("Pbc", ()))
    demand = sum(row["Pmin"] + part * (row["Pmax"] - row["Pmin"]) for row in rows)
    exact = Dispatch(make_units("ABCDE"[: len(rows)], rows, cost), demand, 1, cost).exact

    def total(outputs):
        return sum(row["b"] * p + row["c"] * (p - 1) ** 2 for row, p in zip(rows, outputs, strict=True))

    assert sum(exact.outputs) == pytest.approx(demand) and exact.cost == pytest.approx(total(exact.outputs))
    for giver in range(len(rows)):
        for taker in range(len(rows)):
            moved = [p + 0.01 * ((at == taker) - (at == giver)) for at, p in enumerate(exact.outputs)]
            if all(row["Pmin"] <= p <= row["Pmax"] for row, p in zip(rows, moved, strict=True)):
                assert total(moved) >= exact.cost - 1e-9
