"""When a Python function fails as a fitness, its caller gets the exception, the chromosome and the run so far."""

import copy
import math
from asyncio import CancelledError

import pytest

import tracer


def failing_at_27(failure):
    """Goldberg's example breeds 11011 in its first generation."""

    def square(x):
        return failure() if x == 27 else x * x

    return square


def raising(error):
    def fail():
        raise error

    return failing_at_27(fail)


@pytest.mark.parametrize(
    "error",
    [ZeroDivisionError(), StopIteration(), SystemExit(), CancelledError(), OSError(28, "full"), tracer.InputError("x")],
)
def test_the_functions_own_exception_is_raised(cli, error):
    with pytest.raises(type(error)) as caught:
        tracer.run("x-squared", fitness=raising(error))
    assert caught.value is error and error.chromosome == "11011" and "11011 (x = 27)" in error.__notes__[0]
    assert caught.traceback[-1].name == "fail"
    state = error.trace.state()
    assert (state.stop, state.fitsum) == ("bad fitness", 1170)
    error.trace.save("t.jsonl")
    assert cli("audit", "t.jsonl").code == 0 and "11011" in cli("show", "t.jsonl").out


@pytest.mark.parametrize(("result", "advice"), [(math.nan, "make the function return"), (None, "Return a number")])
def test_a_result_that_is_no_number_gets_advice_for_a_function(result, advice):
    with pytest.raises(tracer.InputError, match=advice) as caught:
        tracer.run("x-squared", fitness=failing_at_27(lambda: result))
    assert "formula" not in str(caught.value) and caught.value.chromosome == "11011"
    assert caught.value.trace.state().fitsum == 1170


def test_a_formula_that_fails_gives_the_same():
    with pytest.raises(tracer.InputError, match="guard the formula") as caught:
        tracer.run(tracer.load_scenario("x-squared", settings={"problem.fitness": "1/(x - 8)"}))
    assert caught.value.chromosome == "01000" and caught.value.trace.state().evaluations == 2


def test_an_interrupt_gives_the_run_so_far():
    with pytest.raises(KeyboardInterrupt) as caught:
        tracer.run("x-squared", fitness=raising(KeyboardInterrupt()))
    assert not caught.value.trace.complete and caught.value.trace.state().fitsum == 1170


def test_an_exception_keeps_attributes_of_its_own_and_can_be_copied():
    error = ValueError()
    error.chromosome = "mine"
    with pytest.raises(ValueError):
        tracer.run("x-squared", fitness=raising(error))
    assert error.chromosome == "mine" and list(copy.deepcopy(error).trace) == list(error.trace)


@pytest.mark.parametrize(
    ("title", "heading"),
    [("", "# Python function abs\n"), ("Mine", "# Mine, with the Python function abs as its fitness\n")],
)
def test_a_report_is_titled_for_the_function(cli, tmp_path, title, heading):
    tracer.run(tracer.load_scenario("x-squared", settings={"title": title}), fitness=abs).save("t.jsonl")
    cli("export", "t.jsonl", "-o", "report.md")
    assert (tmp_path / "report.md").read_text("utf-8").startswith(heading)
