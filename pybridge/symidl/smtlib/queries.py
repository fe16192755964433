"""The commands that only report: models, cores, objectives and information."""

from __future__ import annotations

from collections.abc import Iterable

import symidl
from symidl.errors import InputError
from symidl.expr import BoolExpr, Expr
from symidl.formats.export import value_text
from symidl.smtlib.command import Command
from symidl.smtlib.definitions import ModelText
from symidl.smtlib.objectives import objectives
from symidl.smtlib.options import UNSUPPORTED
from symidl.smtlib.script import Script
from symidl.smtlib.search import Search, interval
from symidl.smtlib.source import ScriptError
from symidl.status import unknown, unsat

_FACTS = {
    ":authors": '"The symidl contributors"',
    ":error-behavior": "continued-execution",
    ":name": '"symidl"',
}


def get_model(command: Command, script: Script) -> str:
    """(get-model)"""
    command.expect(")")
    return _model(command, script).definitions()


def get_value(command: Command, script: Script) -> str:
    """(get-value (term ...))"""
    statements = [script.statement(command, None) for _ in command.items()]
    if not statements:
        raise ScriptError(command.place - 1, "get-value needs at least one term")
    command.expect(")")
    model = _model(command, script)
    values = ((s.start, _value(model, s.term, s.start)) for s in statements)
    return _list(f"({_text(place, script)} {value})" for place, value in values)


def eval_(command: Command, script: Script) -> str:
    """(eval term), as in Z3"""
    term = script.terms.read(command)
    return _value(_model(command, script), term, command.start)


def get_assignment(command: Command, script: Script) -> str:
    """(get-assignment)"""
    command.expect(")")
    model = _model(command, script)
    named = ((name, t) for name, t in script.symbols.named.items() if isinstance(t, BoolExpr))
    return _list(f"({name} {_value(model, t, command.start)})" for name, t in named)


def get_assertions(command: Command, script: Script) -> str:
    """(get-assertions)"""
    command.expect(")")
    script.stack.flush()
    scopes = script.stack.scopes
    return _list(_text(a.start, script) for scope in scopes for a in scope.assertions)


def get_unsat_core(command: Command, script: Script) -> str:
    """(get-unsat-core). As in Z3, it lists the assumptions that were needed too."""
    core = _core(command, script)
    has_names = any(scope.names for scope in script.stack.scopes)
    if has_names and not script.options.is_on(":produce-unsat-cores"):
        cure = "put (set-option :produce-unsat-cores true) before the assertions"
        raise ScriptError(command.start, f"unsat cores are off: {cure}")
    return _list(dict.fromkeys([*script.stack.core_names(core), *_assumptions_in(core, script)]))


def get_unsat_assumptions(command: Command, script: Script) -> str:
    """(get-unsat-assumptions)"""
    return _list(_assumptions_in(_core(command, script), script))


def get_objectives(command: Command, script: Script) -> str:
    """(get-objectives), in Z3's layout"""
    command.expect(")")
    values = _search(command, script).values if script.goals else {}
    lines = []
    for objective in objectives(script.goals):
        goal = objective.first
        name = _text(goal.start, script) if goal.group is None else goal.group
        lines.append(f" ({name} {values.get(goal) or interval(objective)})")
    return "\n".join(["(objectives", *lines, ")"])


def get_info(command: Command, script: Script) -> str:
    """(get-info keyword)"""
    flag = command.keyword()
    command.expect(")")
    if flag == ":all-statistics":
        statistics = script.stack.solver.statistics().items()
        return _list(f":{name.replace('_', '-')} {value}" for name, value in statistics)
    if flag == ":assertion-stack-levels":
        return f"({flag} {value_text(script.stack.depth)})"
    if flag == ":version":
        return f'({flag} "{symidl.__version__}")'
    if flag == ":reason-unknown":
        search = _search(command, script)
        if search.status is not unknown:
            raise ScriptError(command.start, f"the last answer was {search.status}, not unknown")
        reason = "memout" if search.reason == "memory" else search.reason.replace('"', '""')
        return f'({flag} "{reason}")' if " " in reason else f"({flag} {reason})"
    return f"({flag} {_FACTS[flag]})" if flag in _FACTS else UNSUPPORTED


def echo(command: Command, _: Script) -> str:
    """(echo string). The standard keeps the quotes."""
    if not command.peek().startswith('"'):
        raise command.expected("a string")
    text = command.take()
    command.expect(")")
    return text


COMMANDS = {
    "echo": echo,
    "eval": eval_,
    "get-assertions": get_assertions,
    "get-assignment": get_assignment,
    "get-info": get_info,
    "get-model": get_model,
    "get-objectives": get_objectives,
    "get-unsat-assumptions": get_unsat_assumptions,
    "get-unsat-core": get_unsat_core,
    "get-value": get_value,
}


def _search(command: Command, script: Script) -> Search:
    if script.search is None:
        raise ScriptError(command.start, "there has been no check-sat since the last change")
    return script.search


def _model(command: Command, script: Script) -> ModelText:
    search = _search(command, script)
    if search.model is None:
        raise ScriptError(command.start, f"there is no model: the last answer was {search.status}")
    return ModelText(search.model, script.symbols, script.source)


def _value(model: ModelText, term: Expr, place: int) -> str:
    try:
        return model.value(term)
    except InputError as error:
        raise ScriptError(place, str(error)) from None


def _core(command: Command, script: Script) -> set[Expr]:
    command.expect(")")
    status = _search(command, script).status
    if status is not unsat:
        raise ScriptError(command.start, f"there is no core: the last answer was {status}")
    return set(script.stack.solver.unsat_core(minimal=script.options.is_on(":smt.core.minimize")))


def _assumptions_in(core: set[Expr], script: Script) -> list[str]:
    places = {a.term: a.start for a in script.assumptions if a.term in core}
    return [_text(place, script) for place in places.values()]


def _text(place: int, script: Script) -> str:
    return script.source.quote(place, whole=True)


def _list(items: Iterable[str]) -> str:
    return f"({' '.join(items)})"
