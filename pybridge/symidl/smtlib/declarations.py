"""The commands that declare and define constants, functions and sorts."""

from __future__ import annotations

from symidl import functions
from symidl.expr import BoolExpr, Expr, IntExpr
from symidl.smtlib.builder import Function
from symidl.smtlib.command import Command, shortened
from symidl.smtlib.failures import term_names
from symidl.smtlib.skim import skim_term
from symidl.smtlib.source import ScriptError, UnsupportedError
from symidl.smtlib.symbols import Foreign, ForeignVariable, Meaning, SortMeaning, Symbols
from symidl.smtlib.terms import TermReader
from symidl.variables import Bool, Int


def declare_const(command: Command, terms: TermReader) -> None:
    """(declare-const name sort)"""
    _declare(command, terms.symbols, has_domain=False)


def declare_fun(command: Command, terms: TermReader) -> None:
    """(declare-fun name (sort ...) sort)"""
    _declare(command, terms.symbols, has_domain=True)


def define_const(command: Command, terms: TermReader) -> None:
    """(define-const name sort term)"""
    _define(terms.symbols.fresh_name(command), {}, command, terms)


def define_fun(command: Command, terms: TermReader) -> None:
    """(define-fun name ((parameter sort) ...) sort term)"""
    name = terms.symbols.fresh_name(command)
    parameters: dict[str, SortMeaning] = {}
    for _ in command.items():
        command.expect("(")
        place, parameter = command.place, command.symbol("a parameter")
        if parameter in parameters:
            raise ScriptError(place, f"there are two parameters named {shortened(parameter)}")
        parameters[parameter] = terms.symbols.read_sort(command)
        command.expect(")")
    _define(name, parameters, command, terms)


def declare_sort(command: Command, terms: TermReader) -> None:
    """(declare-sort name [arity])"""
    place, name = command.place, command.symbol()
    arity = 0 if command.peek() == ")" else command.numeral()
    command.expect(")")
    terms.symbols.define_sort(name, place, arity, name if arity else functions.DeclareSort(name))


def define_sort(command: Command, terms: TermReader) -> None:
    """(define-sort name (parameter ...) sort)"""
    place, name = command.place, command.symbol()
    parameters = [command.symbol("a parameter") for _ in command.items()]
    meaning = terms.symbols.read_sort(command, parameters)
    command.expect(")")
    terms.symbols.define_sort(name, place, len(parameters), meaning)


COMMANDS = {
    "declare-const": declare_const,
    "declare-fun": declare_fun,
    "declare-sort": declare_sort,
    "define-const": define_const,
    "define-fun": define_fun,
    "define-sort": define_sort,
}


def _declare(command: Command, symbols: Symbols, *, has_domain: bool) -> None:
    place, name = command.place, command.symbol()
    domain = command.items() if has_domain else ()
    written = [(command.place, symbols.read_sort(command)) for _ in domain]
    written.append((command.place, symbols.read_sort(command)))
    command.expect(")")
    rank = [sort for _, sort in written]
    symbols.require_free(name, place, rank)
    sorts = []
    for sort in rank:
        if isinstance(sort, str | int):
            places = [at for at, _ in written]
            symbols.declare(name, ForeignVariable(_foreign_sort(sort), rank, places))
            return
        sorts.append(sort)
    if sorts in ([IntExpr], [BoolExpr]):
        symbols.declare(name, Int(name) if sorts == [IntExpr] else Bool(name))
    else:
        function = functions.Function(name, *sorts)
        symbols.declare(name, function if function.domain else function())


def _define(
    name: str, parameters: dict[str, SortMeaning], command: Command, terms: TermReader
) -> None:
    result = terms.symbols.read_sort(command)
    body = command.position
    meaning: Meaning
    try:
        meaning = _definition(name, parameters, result, command, terms)
    except UnsupportedError as error:
        meaning = Foreign(f"in the definition of {shortened(name)}: {error}")
        command.position = body
        skim_term(command, terms.symbols, parameters)
        command.expect(")")
        for unread in term_names(command):
            if unread not in terms.names:
                terms.symbols.withhold(unread)
    if name in terms.symbols.renewed:
        raise ScriptError(command.start, f"{shortened(name)} is used in its own definition")
    if name in terms.names:
        raise ScriptError(command.start, f"{shortened(name)} names a term in its own definition")
    terms.symbols.define_by(command, name, meaning)


def _definition(
    name: str,
    parameters: dict[str, SortMeaning],
    result: SortMeaning,
    command: Command,
    terms: TermReader,
) -> Expr | Function:
    sorts = []
    for sort in (*parameters.values(), result):
        if isinstance(sort, str | int):
            raise UnsupportedError(command.start, _foreign_sort(sort))
        sorts.append(sort)
    function = terms.builder.defining = Function(name, sorts[:-1], sorts[-1])
    placeholders: dict[str, Expr] = dict(zip(parameters, function.parameters, strict=True))
    function.body = terms.read(command, sorts[-1], placeholders)
    command.expect(")")
    return function if parameters else function.body


def _foreign_sort(sort: SortMeaning) -> str:
    supported = "only Int, Bool and declared sorts without parameters"
    return f"the sort {shortened(str(sort))} is not supported, {supported}"
