"""How large a run's tables would be as a file, told before any of them is made."""

from tracer.errors import InputError
from tracer.operators.plan import Plan

# Room for 100 generations at the paper's settings. A row of a workbook takes about 5 KB of memory while it is written.
MAX_REPORT_ROWS = 25_000
MAX_ROWS_OF_ONE_GENERATION = 100_000
MAX_CSV_ROWS = 1_000_000  # what a spreadsheet can open
# A row shows a few chromosomes, so long ones allow fewer rows.
MAX_REPORT_GENES = 25_000_000
MAX_CSV_GENES = 250_000_000

_TABLES_OF_THE_START, _TABLES_OF_A_ROUND = 2, 5
_OTHER_WAYS = "Export the events instead, to .csv without --table or to .jsonl, or print the tables with 'show'."


def _rows(plan: Plan, generations: range, table: str | None) -> int:
    size = max(plan.ga.population, plan.ga.children)
    units = len(plan.problem.dispatch.system.units) if plan.problem.dispatch else 0
    if table:
        once = {"start": plan.ga.population, "iteration": 0}
        return once.get(table, len(generations) * (units if table == "dispatch" else size))
    if generations == range(1):
        return _TABLES_OF_THE_START * plan.ga.population + units
    return len(generations) * (_TABLES_OF_A_ROUND * size + units)


def check_size(plan: Plan, generations: range, table: str | None, is_csv: bool) -> None:
    is_several = len(generations) > 1 and table != "start"
    limit = MAX_CSV_ROWS if is_csv else MAX_REPORT_ROWS if is_several else MAX_ROWS_OF_ONE_GENERATION
    by_genes = (MAX_CSV_GENES if is_csv else MAX_REPORT_GENES) // plan.problem.encoding.length
    rows, is_long = _rows(plan, generations, table), by_genes < limit and table != "dispatch"
    if rows <= (by_genes if is_long else limit):
        return
    found = f"about {rows:,} rows of tables, and the limit is "
    found += f"{by_genes:,} with chromosomes of this length" if is_long else f"{limit:,}"
    if is_several:
        raise InputError(
            f"{len(generations):,} generations would make {found}. "
            f"Add --generation N (0 to {generations[-1]}), or export the events to .csv."
        )
    raise InputError(f"even one generation would make {found}. {_OTHER_WAYS}")
