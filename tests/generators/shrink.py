"""Makes a failing case small, by trying smaller ones for as long as they fail in the same way."""

import time
from itertools import islice

from .terms import BOOL, INT, parts, sort_of
from .trial import Trial


def at_the_top(item):
    """A list with a run of items left out, a simpler term of the same sort, or a smaller number."""
    if isinstance(item, list):
        for size in (len(item) >> halvings for halvings in range(len(item).bit_length())):
            yield from (item[:at] + item[at + size :] for at in range(0, len(item), size))
    elif isinstance(item, tuple) and (sort := sort_of(item)):
        inner = (part for operand in item[1:] for part in parts(operand))
        yield from islice((part for part in inner if sort_of(part) == sort), 6)
        yield from {BOOL: [True], INT: [0]}.get(sort, [])
    elif type(item) is int and abs(item) > 1:
        yield from dict.fromkeys([0, item // abs(item), item // 1000, item // 2])


def smaller(item):
    yield from at_the_top(item)
    for at, part in enumerate(item) if isinstance(item, list | tuple) else ():
        yield from (item[:at] + type(item)([other]) + item[at + 1 :] for other in smaller(part))


def smaller_cases(case):
    yield from (case._replace(options=options) for options in at_the_top(case.options))
    yield from (case._replace(calls=calls) for calls in smaller(case.calls))


def shrunk(trial, cpu_seconds):
    """The trial of the smallest failing case that is found in about so much time."""
    end, limit = time.process_time() + cpu_seconds, trial.cpu_seconds
    hurried = limit / 8 if trial.finding.kind == "stall" else limit

    def failing(case, seconds):
        try:
            other = Trial(case, seconds).run()
        except Exception:  # the smaller case is not well formed
            return None
        return other if str(other.finding) == str(trial.finding) else None

    history, tried, place = [trial.case], set(), 0
    while time.process_time() < end:
        cases = list(enumerate(smaller_cases(history[-1])))
        untried = (each for each in cases[place:] + cases[:place] if repr(each[1]) not in tried)
        place, case = next(untried, (0, None))  # it goes on from where the last try was
        if case is None:
            break
        tried.add(repr(case))
        if failing(case, hurried):
            history.append(case)
    # A case that stalls in a hurry may only be slow, so it must fail with the whole limit too.
    return next(filter(None, (failing(case, limit) for case in history[:0:-1])), trial)
