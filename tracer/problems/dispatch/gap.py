"""How a dispatch stands against the optimum, or against the best cost that is known."""

from tracer.notation.figures import short, typed
from tracer.problems.dispatch.dispatch import Dispatch
from tracer.problems.dispatch.system import Schedule
from tracer.problems.dispatch.working import money

NO_FIXED_COSTS = "Incremental costs give a cost only up to a constant, so fixed costs are left out."
# Of the cost. A published one is rounded, and its outputs balance only as far as they are printed.
_PUBLISHED_LEEWAY = 1e-5


def feasibility(dispatch: Dispatch, found: Schedule) -> str:
    wanted = "the demand" + " and the loss" * bool(dispatch.system.losses)
    if found.is_feasible:
        return f"yes. The outputs meet {wanted}, each where its unit may run."
    size = f"{abs(found.error):.4g}" if abs(found.error) < 0.01 else short(round(abs(found.error), 4))
    steps = " Bits of λ come only as near as their steps allow." * (found.lam is not None)
    return f"no. The outputs {'fall short of' if found.error > 0 else 'exceed'} {wanted} by {size} MW.{steps}"


def _against(cost: float, other: float) -> str:
    share = f" ({(cost - other) / abs(other):+.4%})" if other else ""
    return f"{round(cost - other, 3) + 0.0:+.3f} in cost{share}"


def gap(dispatch: Dispatch, found: Schedule, is_balanced: bool = False) -> str:
    """`is_balanced`: any error of `found` is only the rounding of its outputs."""
    exact, published = dispatch.exact, dispatch.best_known_cost
    if exact and found.lam is not None:
        sentences = [
            f"The exact optimum has λ = {short(exact.lam or 0)} and costs {money(exact.cost)}.",
            f"The gap is {found.total - exact.total:+.4f} MW and {found.cost - exact.cost:+.3f} in cost.",
        ]
    elif exact:
        sentences = [f"The exact optimum costs {money(exact.cost)}. The gap is {_against(found.cost, exact.cost)}."]
    elif published is None:
        sentences = [f"No optimum is proved, as {dispatch.why_unproved}. Give best_known_cost to compare with."]
    else:
        sentences = [
            f"No optimum is proved, as {dispatch.why_unproved}.",
            f"The best known cost is {typed(published)}, and the gap to it is {_against(found.cost, published)}.",
        ]
    if found.lam is None and not (is_balanced or found.is_feasible) and (exact or published is not None):
        sentences.append("These outputs miss the balance, so the gap means little.")
    if exact and published is not None:
        sentences.append(f"The best known cost is {typed(published)}.")
        is_comparable = not dispatch.system.costing.is_incremental
        if is_comparable and published < exact.cost - _PUBLISHED_LEEWAY * abs(exact.cost):
            sentences.append("No feasible dispatch of these units costs so little.")
    return " ".join(sentences + [NO_FIXED_COSTS] * dispatch.system.costing.is_incremental)
