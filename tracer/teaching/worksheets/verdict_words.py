"""Whether a few words say that a child goes on: `kept`, `dies`, `keep parent`, `does not replace the parent`."""

import re

from tracer.marking.words import yes_or_no
from tracer.sheets.figures import folded

_GOES_ON = r"ke(ep|pt)|accept|surviv|stay|remain|retain|win|go(es)? on|select|chosen|in$|better|fitter|live"
_LEAVES = r"reject|discard|die|dead|out$|drop|los[et]|replaced|eliminat|remov|kill|worse|leave"
_OUSTS = r"replaces?\b|beats?"  # said of the one that goes on, with the other named after it
_VERB = re.compile(rf"\b(?:(?P<ousts>{_OUSTS})|(?P<leaves>{_LEAVES})|(?P<goes_on>{_GOES_ON}))")
_WHO = re.compile(r"\b(?:(?P<parent>parent)|child|offspring)")
_ANSWERED_NO = re.compile(r"(?:(?P<after_a_question>[:?=]) ?|(?<=\w) (?:[-–] )?)(?:no|not|n|false)[ .!]{0,3}$")


def goes_on(text: str) -> bool | None:
    """None if they say neither. Only the first clause counts, as in `rejected, so the parent stays`."""
    clause = re.split(r"[,;:(]| so | and ", folded(text))[0].strip(" .!")
    verb, who = _VERB.search(clause), _WHO.search(clause)
    if not verb:
        return {"yes": True, "no": False}.get(yes_or_no(text) or "")
    answered = _ANSWERED_NO.search(folded(text))
    if answered and not answered["after_a_question"]:
        return None  # `rejected - no` may say it twice, or take it back
    is_of_the_parent = bool(who and who["parent"])
    if who and who.start() > verb.start() and (verb["ousts"] or re.search(r"\b(than|by|to)\b", clause[verb.end() :])):
        is_of_the_parent = not is_of_the_parent  # the one that is named is the other party
    is_denied = bool(re.search(r"\b(not|no|never)\b|n't", clause[: verb.start()]))
    return (not verb["leaves"]) ^ is_of_the_parent ^ is_denied ^ bool(answered)
