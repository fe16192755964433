"""Search annotations, as hints: which variables to decide early, and towards which values."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from symidl.expr import BoolExpr
from symidl.flatzinc.translation import Translation
from symidl.formats.flatzinc import Call, Variable, is_scalar
from symidl.solver import Solver


def add_hints(solver: Solver, annotations: list[Call], translation: Translation) -> None:
    """Each variable's first branch starts with more activity than the next one's."""
    branches = list(_branches(annotations, translation))
    priority = {branch: 1 - rank / len(branches) for rank, branch in enumerate(branches)}
    solver.hint(priority=priority, phase=dict.fromkeys(reversed(branches), True))


def _branches(annotations: list[Any], translation: Translation) -> Iterator[BoolExpr]:
    for annotation in annotations:
        match annotation:
            case Call("seq_search" | "warm_start_array", [list(parts)]):
                yield from _branches(parts, translation)
            case Call("int_search" | "bool_search", [list(variables), _, Call(choice, _), *_]):
                for variable in variables:
                    if isinstance(variable, Variable):
                        yield from _first_branch(variable, translation.term(variable), choice)
            case Call("warm_start", [list(variables), list(values)]):
                for variable, value in zip(variables, values, strict=False):
                    if isinstance(variable, Variable) and is_scalar(value, variable.is_bool):
                        yield translation.term(variable) == translation.term(value)


def _first_branch(variable: Variable, term: Any, choice: str) -> Iterator[BoolExpr]:
    if variable.is_bool:
        yield term if choice in ("indomain_max", "indomain_reverse_split") else ~term
    elif variable.domain is not None:
        match choice, *variable.domain.bounds:
            case "indomain" | "indomain_min", int(low), _:
                yield term <= low
            case "indomain_max", _, int(high):
                yield term >= high
            case "indomain_split", int(low), int(high):
                yield term <= (low + high) // 2
            case "indomain_reverse_split", int(low), int(high):
                yield term > (low + high) // 2
