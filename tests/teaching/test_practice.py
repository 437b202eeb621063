"""Practice is answered here from the log and by plain arithmetic, never from its own key."""

import re

import pytest
from helpers import scenario_of, trace_of
from hypothesis import assume, given, settings
from strategies import runs

from tracer.errors import InputError
from tracer.notation.table import plain
from tracer.teaching.practice.session import Practice


def of_the_population(asked, text, population):
    fitness, weights = population.fitness, population.weights
    at = int(found[1]) - 1 if (found := re.search(r"[Mm]ember (\d+)", text)) else 0
    answers = {
        "the sum": sum(weights if "weights" in text else fitness),
        "the average": sum(fitness) / len(fitness),
        "the largest": max(fitness),
        "the least": min(fitness),
        "its weight": weights[at],
        "its share": weights[at] / sum(weights),
        "its cumulative": sum(weights[: at + 1]) / sum(weights),
        "its expected": weights[at] / sum(weights) * len(weights),
    }
    return next(repr(value) for words, value in answers.items() if f"What is {words}" in asked)


def of_a_chromosome(asked, event, problem):
    if "integer" in asked:
        return None
    name = re.match(r"What is ([^,?]+)", asked)[1]
    numbers = problem.encoding.numbers(event.bits) | problem.terms_of(event.bits) | {"its fitness": event.fitness}
    return repr(numbers[name])


def right_answer(question, trace):
    state, asked = trace.state(question.step), question.text[-1]
    event, shown = state.event, state.problem.encoding.shown
    if event.type == "generated":
        return of_a_chromosome(asked, event, state.problem)
    if event.type == "generation":
        return of_the_population(asked, " ".join(question.text), state.population)
    if "yes or no" in asked:
        is_so = event.type in ("accepted", "stayed", "kept") or getattr(
            event, "passed", getattr(event, "is_crossed", False)
        )
        return "yes" if is_so else "no"
    if event.type == "crossed":
        is_of_the_mate = "mate" in asked
        return (
            str(event.picks[1]) if is_of_the_mate else shown(state.round.before_mutation(int(asked.split()[-1][:-1])))
        )
    if event.type == "mutated":
        return shown(trace.chromosome(event.id).bits)
    if "pointer" in asked and "Where" in asked:
        return repr((event.draw + event.pick - 1) / len(trace.state_at_end_of(state.generation).round.picks))
    if event.type in ("selected", "elite"):
        return repr(event.raw) if "Eq. 2 give?" in asked else str(event.j if "j?" in asked else event.place)
    return str(event.rank or event.replaces)


def all_questions(practice):
    while practice.question:
        yield practice.question
        practice.advance()


@settings(max_examples=40)
@given(runs(generations=1, draw_limit=40))
def test_practice_takes_what_the_log_says_as_right(run):
    trace = trace_of(scenario_of(run[0]))
    practice = Practice(trace, 1)
    assume(practice.question)
    for question in all_questions(practice):
        if answer := right_answer(question, trace):
            assert practice.answer(answer).right, question.text
            assert "It is ." not in practice.reveal()
    assert practice.unaided == practice.asked


def test_goldbergs_sums_shares_and_expected_counts_are_asked_for_as_he_prints_them():
    practice = Practice(trace_of(scenario_of("x-squared")), 9)
    for answer in [
        "1170",
        "293",
        "576",
        "0.14",
        "0.49",
        "0.06",
        "0.31",
        "0.64",
        "0.69",
        "0.58",
        "1.97",
        "0.22",
        "1.23",
    ]:
        assert practice.answer(answer).right, practice.question.text
        practice.advance()
    assert "Which member" in practice.question.text[-1]


def test_an_expected_count_may_be_worked_from_the_share_as_it_is_shown():
    practice = Practice(trace_of(scenario_of("sine-conventional")), 81)
    question = next(each for each in all_questions(practice) if "expected count" in each.text[-1])
    share = float(re.search(r"share of ([\d.]+),", question.text[0])[1])
    assert practice.answer(f"{share * 40:.4f}").right
    assert not practice.answer(f"{share * 41:.4f}").right


@pytest.mark.parametrize("name", ["x-squared", "knapsack", "equation", "sine-stall", "replace-worst"])
def test_no_question_is_put_twice(name):
    asked = [tuple(each.text) for each in all_questions(Practice(trace_of(scenario_of(name, ga__generations=4)), 1))]
    # These are read off the table behind, which differs from one generation to the next.
    alone = [text for text in asked if not re.search("largest|least|Which member (is that|does child)", text[-1])]
    assert len(alone) == len({*alone}) > 20


def test_a_chromosome_whose_fitness_is_in_a_table_is_not_asked_for_again():
    trace = trace_of(scenario_of("x-squared", ga__crossover_rate=0, given__generations=[{"picks": [1, 2, 2, 4]}]))
    assert not [each for each in all_questions(Practice(trace, 14)) if "its fitness" in each.text[-1]]


def test_the_table_behind_a_question_on_the_wheel_shows_nothing_that_is_still_to_come():
    question = next(
        each for each in all_questions(Practice(trace_of(scenario_of("x-squared")), 9)) if "2 has" in each.text[0]
    )
    table = question.covered(False)
    cells = [plain(cell) for row in (*table.rows(), *table.summary) for cell in row.cells]
    assert {"1170", "0.1444", "?"} <= {*cells} and not {"0.4923", "0.0547", "0.6368", "0.5778", "4.0000"} & {*cells}
    assert "0.4923" in table.texts(question.covered(True).row(1))


def test_the_cause_of_a_slip_does_not_tell_the_answer():
    practice = Practice(trace_of(scenario_of("x-squared")), 1)
    practice.advance()
    assert practice.answer("196") == (False, ["✗ Not 196. Likely cause: swapped digits."])


def test_a_chromosome_with_a_space_in_it_can_be_answered():
    word = {"kind": "letter", "alphabet": "GNO ", "count": 5}
    problem = {"fitness": 'matches(word, "GO ON")', "variables": {"word": word}}
    practice = Practice(trace_of(scenario_of({"problem": problem, "given": {"population": ["G NNO", "GO ON"]}})), 1)
    assert practice.answer("1").right


def test_the_usual_mistakes_are_named():
    practice = Practice(trace_of(scenario_of("x-squared")), 10)
    assert "wrong slot" in practice.answer("2").lines[0]
    practice.skip_phase()
    assert "the pair's other child" in practice.answer("11001").lines[0]


def test_a_question_on_real_genes_states_their_bounds_and_the_rule():
    questions = list(all_questions(Practice(trace_of(scenario_of("real-surface", ga__generations=3)), 1)))
    for asked, rule in (("What is child", "α ×"), ("What does it become", "becomes")):
        text = " ".join(next(each for each in questions if asked in each.text[-1]).text)
        assert "-5 to 9.8" in text and rule in text


def test_too_few_digits_cost_nothing():
    practice = Practice(trace_of(scenario_of("x-squared")), 9)
    next(each for each in all_questions(practice) if "its share" in each.text[-1])
    with pytest.raises(InputError, match="more digits"):
        practice.answer("0.1")
    assert not practice.asked


def test_a_start_with_a_bar_asks_about_discards_too():
    trace = trace_of(scenario_of("paper-table-1"))
    verdicts = [
        trace.event(each.step).type for each in all_questions(Practice(trace, 1)) if "accepted" in each.text[-1]
    ]
    assert verdicts.count("accepted") == 7 and 0 < verdicts.count("discarded") <= 14


def test_a_dispatch_by_lambda_asks_for_an_output_a_cost_and_the_error():
    units = [{"b": 7, "c": 0.008, "Pmin": 10, "Pmax": 85}, {"b": 6.3, "c": 0.009, "Pmin": 10, "Pmax": 80}]
    section = {"demand": 100, "cost": "b*P + c*P^2", "units": units, "bits": 2, "lambda_range": [6.6, 8.1]}
    data = {"dispatch": section, "ga": {"generations": 0}, "given": {"population": ["10", "01"]}}
    practice = Practice(trace_of(scenario_of(data)), 1)
    first, second = (7.6 - 7) / 0.016, (7.6 - 6.3) / 0.018
    for answer in (2, 7.6, second, 6.3 * second + 0.009 * second**2, 100 - first - second):
        assert practice.answer(f"{answer:.4f}").right, practice.question.text
        assert "72.2" not in practice.hint() or "cost" in practice.question.text[-1]
        practice.advance()
    assert "its fitness" in practice.question.text[-1]
