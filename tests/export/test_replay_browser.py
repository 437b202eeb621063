"""The replay page in Chromium."""

import re

import pytest
from helpers import scenario_of, trace_of
from strategies import permutation

from tracer.notation.table import plain
from tracer.tables import steps
from tracer.tables.pseudocode import current_statement, pseudocode
from tracer.trace import moves

WALK = """(count) => Array.from({length: count}, () => {
  const all = (selector) => [...document.querySelectorAll(selector)], one = (selector) => all(selector)[0];
  const rows = all("#pane tbody tr, #pane tfoot tr");
  const seen = {
    title: one("#pane h2").textContent,
    rows: rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
    lit: rows.findIndex((row) => row.hasAttribute("aria-current")),
    working: all("#working p, #working .diagram > div").map((line) => line.textContent),
    log: one("#log li:last-child").textContent,
    statement: one("#algorithm [aria-current]")?.textContent ?? null,
  };
  one("[data-do=next]").click();
  return seen;
})"""
THERE_AND_BACK = """(count) => ["next", "back"].map((move) => Array.from({length: count}, () => {
  const seen = ["header", "main"].map((part) => document.querySelector(part).innerHTML).join();
  document.querySelector(`[data-do=${move}]`).click();
  return seen;
}))"""
EACH_TAB = """() => [...document.querySelectorAll("[data-tab], #sides button")].map((tab) => {
  tab.click();
  return [document.documentElement.scrollWidth, document.querySelector("main").textContent];
})"""
HOSTILE = ["</script>", "<img src=x onerror=alert(1)>", "<!--<script>", "a\u2028b", "'\"&amp;$title"]


def short_run(name, **settings):
    return trace_of(scenario_of(name, **{"ga__generations": 2, **settings}))


def step_of(page):
    return int(page.input_value("#step"))


def tab_of(page):
    return page.inner_text("#tabs [aria-selected=true]")


def swipe(page, selector, across, down=0):
    box, touch = page.locator(selector).bounding_box(), page.context.new_cdp_session(page)
    x, y = box["x"] + (box["width"] - across) / 2, box["y"] + box["height"] / 2
    for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
        point = {"x": x + share * across, "y": y + share * down}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "settings"),
    [("x-squared", {}), ("tour", {}), ("equation", {}), ("dispatch-losses", {"ga__population": 6})],
)
def test_every_step_shows_its_table_and_its_working(browse, name, settings):
    trace = short_run(name, **settings)
    for step, seen in enumerate(browse(trace).evaluate(WALK, len(trace)), 1):
        state = trace.state(step)
        phase, row = steps.place_of(state)
        table, statement = steps.table(phase, state), current_statement(state)
        prose = [plain(line) for line in steps.working(state) if not re.fullmatch(r"0 [░▒█]+ 1|[ ▲\d]+", plain(line))]
        assert seen["working"][step == 1 :] == prose
        assert seen["rows"] == [table.texts(each) for each in (*map(table.row, range(table.size)), *table.summary)]
        assert (seen["title"], seen["lit"]) == (table.title, -1 if row is None else row)
        assert seen["log"] == f"{step} {state.event.type} {steps.log_line(state.event, trace.plan)}"
        assert seen["statement"] == (None if statement is None else pseudocode(trace.plan)[statement].text)


@pytest.mark.sweep
@pytest.mark.parametrize("address", ["", "#step=1&tab=map"])
def test_stepping_back_restores_the_page(browse, address):
    trace = short_run("tour", ga__generations=1)
    there, back = browse(trace, address).evaluate(THERE_AND_BACK, len(trace))
    assert there == back[::-1] and len(set(there)) == len(trace)


def test_goldberg_s_example(browse):
    page = browse("x-squared", "#step=10")
    assert "1170" in page.inner_text("tfoot") and "1754" not in page.inner_text("body")
    page.click("tbody tr:nth-child(2)")
    assert "576/1170" in page.inner_text("#working") and page.text_content(".wheel .hub") == "2"
    page.keyboard.press("Escape")
    assert "576/1170" not in page.inner_text("#working")
    page.click("#log [data-step='4']")
    assert "24^2 = 576" in page.inner_text("#working") and "#3" not in page.inner_text("main")
    page.goto(page.url.split("#")[0] + "#step=15")
    child = page.locator("tbody tr:first-child td:last-child span")
    looks = child.evaluate_all("(all) => all.map(getComputedStyle).map((each) => [each.color, each.fontWeight])")
    assert child.all_inner_texts() == ["0110", "0"] and all(one != other for one, other in zip(*looks, strict=True))
    page.click("[data-tab=selection]")
    page.click("tbody tr:nth-child(4)")
    page.click("#open-row")
    assert (step_of(page), tab_of(page)) == (14, "Selection")


def test_keys_land_where_the_terminal_s_do(browse):
    trace = short_run("sine-threshold", ga__population=4)
    page, step = browse(trace), 1
    keys = {"ArrowDown": moves.by_row, "PageDown": moves.by_phase, ".": moves.by_phase, "]": moves.by_generation}
    keys_back = {"ArrowUp": moves.by_row, "PageUp": moves.by_phase, ",": moves.by_phase, "[": moves.by_generation}
    for key in [*keys, *keys, *keys, *keys_back, *keys_back, *keys_back]:
        page.keyboard.press(key)
        step = (keys | keys_back)[key](trace, step, key in keys_back)
        assert step_of(page) == step, key
    for key, step in [("End", len(trace)), ("ArrowRight", len(trace)), ("ArrowLeft", len(trace) - 1), ("Home", 1)]:
        page.keyboard.press(key)
        assert step_of(page) == step, key
    page.keyboard.type("g7\n")
    assert step_of(page) == 7


def test_a_chart_stays_in_view_and_a_table_gives_way(browse):
    page = browse("x-squared", "#step=14")
    for keys, tab in [
        (["1"], "Start"),
        (["ArrowRight"], "Crossover"),
        (["7", "End"], "Plot"),
        (["Escape"], "Population"),
    ]:
        for key in keys:
            page.keyboard.press(key)
        assert tab_of(page) == tab


def test_space_plays_to_the_end_even_after_a_click(browse):
    page = browse("x-squared", "#step=20")
    page.click("[data-do=back]")
    page.keyboard.type("+++ ")
    page.wait_for_url("**/*#step=26")
    assert page.inner_text("#play").strip() == "Play"


def test_links(browse):
    page = browse("x-squared", "#step=12&tab=curve")
    assert (step_of(page), tab_of(page)) == (12, "Curve")
    for asked, step in [("15", 15), ("junk", 15), ("9999", 26), ("-3", 26), ("0", 1), ("%3Cb%3E%", 1)]:
        page.evaluate(
            "(hash) => new Promise((done) => { onhashchange = done; location.hash = hash; })", f"step={asked}"
        )
        assert step_of(page) == step and page.url.endswith(f"#step={step}")
        assert page.is_hidden("#notice") if asked == "15" else "steps 1 to 26" in page.inner_text("#notice")
    page.keyboard.press("ArrowRight")
    page.reload()
    assert step_of(page) == 2


def test_one_generation_keeps_the_run_s_own_step_numbers(browse):
    trace = short_run("tour", ga__generations=3)
    first, last = (summary.step for summary in trace.summaries[1:3])
    page = browse(trace, generation=2)
    assert (step_of(page), page.inner_text("#pane h2")) == (first, "Population of generation 1")
    page.keyboard.type("]]")
    assert (step_of(page), page.inner_text("#pane h2")) == (last, "Population of generation 2")


def test_the_log_says_which_discards_are_left_out(browse):
    trace = short_run("sine-best-random", ga__generations=0)
    page = browse(trace, f"#step={len(trace)}")
    before, words, after = page.locator("#log .gap").last.evaluate(
        "(gap) => [+gap.previousSibling.dataset.step, gap.textContent, +gap.nextSibling.dataset.step]"
    )
    hidden = [event.type for event in trace.events(before + 1, after - 1)]
    assert words == f"{hidden.count('discarded'):,} more discards left out" and {*hidden} == {"generated", "discarded"}
    page.keyboard.type(f"g{before + 1}\n")
    assert step_of(page) == before and "left out" in page.inner_text("#notice")


@pytest.mark.sweep
@pytest.mark.parametrize("selection", ["roulette", "sus", "rank"])
def test_the_needle_points_into_the_lit_slot(browse, selection):
    trace = short_run("sine-conventional", ga__population=6, ga__elitism=0, ga__selection=selection)
    picks = trace.state_at_end_of(1).round.picks
    page = browse(trace, f"#step={picks[0].step}")
    for _, event in picks:
        turn = (event.draw + event.pick - 1) / 6 if selection == "sus" else event.draw
        angle, is_inside = page.evaluate("""() => {
          const needle = document.querySelector(".needle").transform.baseVal[0];
          const tip = new DOMPoint(0, -45).matrixTransform(needle.matrix);
          return [needle.angle, document.querySelector(".picked").isPointInFill(tip)];
        }""")
        assert is_inside and angle == pytest.approx(360 * turn, abs=0.06)
        assert page.locator(".pointer").count() == 6 * (selection == "sus")
        page.keyboard.press("ArrowRight")


def test_touch(browse):
    page = browse(short_run("sine-conventional", ga__population=6), "#step=13", phone=True)
    sizes = page.locator("button:visible").evaluate_all("(all) => all.flatMap((b) => [b.offsetWidth, b.offsetHeight])")
    assert min(sizes) >= 44
    page.tap("[data-do=next]")
    assert (step_of(page), tab_of(page)) == (14, "Population")
    swipe(page, ".scroll", -150)
    page.wait_for_function("() => document.querySelector('.scroll').scrollLeft > 100")
    number, chromosome = (page.locator(f"tbody td{which}").first.bounding_box() for which in ("", ".genes"))
    assert step_of(page) == 14 and 0 <= number["x"] < chromosome["x"] < 70
    for across, down, step in [(-120, 0, 15), (120, 0, 14), (-60, -80, 14)]:
        swipe(page, "#working", across, down)
        assert step_of(page) == step
    page.tap("#slider", position={"x": 2, "y": 20})
    assert step_of(page) == 1


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["queens", "real-surface", "dispatch-losses", "onemax"])
def test_nothing_is_wider_than_a_phone(browse, name):
    trace = short_run(name, ga__generations=1, title="a" * 200)
    page = browse(trace, f"#step={trace.state().round.crossings[0].step}", phone=True)
    assert {width for width, _ in page.evaluate(EACH_TAB)} == {360}


def test_a_child_stands_under_its_parents_on_a_phone(browse):
    page = browse("x-squared", "#step=15", phone=True)
    bars = page.locator(".diagram span.d").evaluate_all("(all) => all.map((bar) => bar.getBoundingClientRect().left)")
    assert max(bars) < 360 and [round(bar) for bar in bars].count(round(bars[0])) == 4


def test_a_projector_gets_large_letters_and_the_system_s_theme(browse):
    page = browse("x-squared", viewport={"width": 1920, "height": 1080}, color_scheme="dark")
    look = "(cell) => [parseFloat(getComputedStyle(cell).fontSize), getComputedStyle(cell).backgroundColor]"
    size, dark = page.locator("td").first.evaluate(look)
    page.keyboard.press("t")
    assert size >= 20 and dark != page.locator("td").first.evaluate(look)[1] == "rgb(255, 255, 255)"
    assert page.is_visible("#log") and page.is_visible("#algorithm")


def hostile_problems():
    cities = ["L'Aquila", "script", "onerror", "Köln", "北京"]  # a scenario refuses a name with markup in it
    points = [[0, 0], [4, 1], [5, 5], [1, 6], [2, 3]]
    route = {"fitness": "tour_length(t, distances(p))", "variables": {"t": permutation(cities)}, "data": {"p": points}}
    yield {"problem": route}, cities[0]
    word = {"kind": "letter", "alphabet": "</scriptb>&\"'!-", "count": 9}
    given = {"population": ["</script>", "<b>'\"&<!-", "<!--<i>&t", "</script>"]}
    yield {"problem": {"fitness": "1", "variables": {"w": word}}, "given": given}, "<b>'\"&<!-"
    units = [{"name": name, "a": 0.01, "b": 2, "c": 1, "Pmin": 0, "Pmax": 50} for name in HOSTILE]
    yield {"dispatch": {"demand": 100, "cost": "a*P^2 + b*P + c", "units": units}}, HOSTILE[1]


@pytest.mark.sweep
@pytest.mark.parametrize(("scenario", "words"), list(hostile_problems()), ids=["cities", "alphabet", "units"])
def test_a_user_s_text_stays_text(browse, scenario, words):
    title = " ".join(HOSTILE)
    trace = trace_of(
        scenario_of({**scenario, "title": title, "description": title, "ga": {"population": 4, "generations": 1}})
    )
    page = browse(trace)
    assert page.title() == page.text_content("h1") == title.replace("\u2028", "\\u2028")
    shown = [page.text_content("main")]
    for step in (trace.summaries[0].step, len(trace)):
        page.keyboard.type(f"g{step}\n")
        shown += [text for _, text in page.evaluate(EACH_TAB)]
    assert page.title() in shown[0] and words in "".join(shown[1:])
    assert page.locator("script").count() == 2 and page.locator("img, main b, main i, [onerror]").count() == 0


def test_without_scripts_the_page_says_why_it_is_empty(browse):
    assert "JavaScript" in browse("x-squared", java_script_enabled=False).inner_text("noscript")


def test_a_run_that_ends_in_its_start_plots_its_draws_and_discards(browse):
    page = browse(trace_of(scenario_of("paper-table-1")), "#step=312&tab=plot")
    assert all(words in page.inner_text("body") for words in ("Fitness by draw", "discarded", "147 in all"))
