"""The term grammar (section 3.6 of the standard), read in one pass with an explicit stack.

Each open parenthesis is a frame that collects the values inside it, and its closing parenthesis
turns them into one value. So time is linear in the tokens, and depth is limited by memory alone.
"""

from __future__ import annotations

import re

from symidl.expr import BoolExpr, Expr, IntExpr, postorder
from symidl.functions import Sort, quantified, sort_name, sort_of
from symidl.smtlib.builder import Builder
from symidl.smtlib.command import Command, canonical, is_numeral, shortened
from symidl.smtlib.operators import Builtin, Operator, cardinality, divisible
from symidl.smtlib.source import ScriptError, UnsupportedError
from symidl.smtlib.symbols import Foreign, Meaning, Symbols

FOREIGN_LITERAL = re.compile(r'-?\d+\.\d+|#[xb]\w+|".*', re.DOTALL)
_FOREIGN_FORMS = {
    "exists": "exists is not supported: declare a constant for the witness",
    "lambda": "lambda terms are not supported",
    "match": "datatypes are not supported",
    "_": "only integers and Booleans are supported",
}


class _Let:
    """A `let` or a `forall` being read. Its bindings take effect together, once all are read."""

    def __init__(self, forall_at: int | None = None) -> None:
        self.forall_at = forall_at
        self.bindings: dict[str, Expr] = {}
        self.name: str | None = None  # the variable whose value is being read; None in the body
        self.hidden: dict[str, Expr] = {}


class TermReader:
    """Reads the terms of one command after another."""

    def __init__(self, symbols: Symbols, builder: Builder) -> None:
        self.symbols = symbols
        self.builder = builder
        self.names: dict[str, Expr] = {}  # the :named terms of the current command
        self._locals: dict[str, Expr] = {}
        self._quantified: set[Expr] = set()  # the variables of the quantifiers being read
        self._closed: set[Expr] = set()  # terms that are known to have none of them
        self._numerals: dict[str, Expr] = {}

    def start_command(self) -> None:
        """Forget what a command that failed has left behind."""
        self.names = {}
        self.symbols.renewed = []
        self.builder.defining = None
        self.builder.expansion = 0

    def read(
        self, command: Command, sort: Sort | None = None, parameters: dict[str, Expr] | None = None
    ) -> Expr:
        """Take a term, which must have `sort` if that is given."""
        place = command.place
        self._locals, self._quantified, self._closed = parameters or {}, set(), set()
        term = self._read(command)
        if sort is not None and not isinstance(term, sort):
            sorts = f"{sort_name(sort)}, found one of sort {sort_name(sort_of(term))}"
            raise ScriptError(place, f"expected a term of sort {sorts}")
        return term

    def _read(self, command: Command) -> Expr:
        """The loop that every token of every term passes through, so the usual cases are inline.

        A frame's head is an operator, a let, or None for an annotation.
        """
        tokens, start, position = command.tokens, command.start, command.position
        local, meanings, numerals = self._locals, self.symbols.meanings, self._numerals
        names = self.names
        frames: list[tuple[Operator | _Let | None, int, list[Expr]]] = []
        while True:
            token = tokens[position]
            value: Meaning | None
            if token == "(":
                token = tokens[position + 1]
                head = meanings.get(token)
                if isinstance(head, Operator) and token not in local and token not in names:
                    frames.append((head, start + position, []))
                    position += 2
                    continue
                command.position = position
                opened = self._open(command)
                if not isinstance(opened, Expr):
                    frames.append((opened, start + position, []))
                    position = command.position
                    continue
                value, position = opened, command.position
            elif token == ")" and frames and isinstance(frames[-1][0], Operator):
                operator, place, args = frames.pop()
                assert isinstance(operator, Operator)
                value = self.builder.apply(operator, tuple(args), place)
                position += 1
            else:
                value = local[token] if token in local else meanings.get(token, numerals.get(token))
                if not isinstance(value, Expr):
                    command.position = position
                    value = self._atom(command)
                position += 1
            # Hand the value to its frame. A let or an annotation may end with it, and pass it on.
            while frames and not isinstance(frames[-1][0], Operator):
                command.position = position
                has_ended = self._continue(frames[-1][0], value, command)
                position = command.position
                if not has_ended:
                    break
                ended = frames.pop()[0]
                if isinstance(ended, _Let) and ended.forall_at is not None:
                    value = self._axiom(ended, value, ended.forall_at)
            else:
                if not frames:
                    command.position = position
                    return value
                frames[-1][2].append(value)

    def _open(self, command: Command) -> Operator | _Let | Expr | None:
        """Take an opening parenthesis and the head after it, or all of `(as x Int)`."""
        place = command.place
        command.expect("(")
        if command.accept("let"):
            let = _Let()
            command.expect("(")
            self._next_binding(let, command)
            return let
        if command.accept("forall"):
            return self._forall(command, place)
        if command.accept("!"):
            return None
        if command.accept("as"):
            return self._qualified(command)
        if command.peek() in _FOREIGN_FORMS:
            raise UnsupportedError(place, _FOREIGN_FORMS[command.peek()])
        if command.accept("("):
            if command.accept("as"):
                return self._qualified_function(command, place)
            return self._indexed(command, place)
        return self._function(command, place)

    def _forall(self, command: Command, place: int) -> _Let:
        binder = _Let(place)
        for _ in command.items():
            command.expect("(")
            at, name = command.place, command.symbol("a variable")
            if name in binder.bindings:
                raise ScriptError(at, f"this forall binds {shortened(name)} twice")
            if self.symbols.read_sort(command) is not IntExpr:
                raise UnsupportedError(place, "forall is supported over Int only")
            command.expect(")")
            binder.bindings[name] = IntExpr("bound", (), name)
        if not binder.bindings:
            raise ScriptError(place, "forall needs at least one variable")
        self._bind(binder)
        self._quantified.update(binder.bindings.values())
        return binder

    def _axiom(self, binder: _Let, body: Expr, place: int) -> Expr:
        """Each call of a defined function would share the variables, and could capture them."""
        if body.op == "open":
            raise UnsupportedError(place, "forall cannot depend on a definition's parameters")
        variables = list(binder.bindings.values())
        self._quantified.difference_update(variables)
        forall = Builtin(
            "forall", [BoolExpr], BoolExpr, lambda args: quantified(variables, args[0]), False
        )
        return self.builder.apply(forall, (body,), place)

    def _bind(self, let: _Let) -> None:
        let.hidden = {name: self._locals[name] for name in let.bindings if name in self._locals}
        self._locals.update(let.bindings)

    def _function(self, command: Command, place: int) -> Operator:
        name = command.symbol("a function")
        meaning = self._meaning(name, place, applied=True)
        if not isinstance(meaning, Operator):
            raise ScriptError(place, f"{shortened(name)} is not a function")
        return meaning

    def _continue(self, frame: _Let | None, value: Expr, command: Command) -> bool:
        """Go on with a let or an annotation after a term in it. Tell whether it has ended."""
        if frame is None:
            self._attributes(value, command)
            return True
        command.expect(")")
        if frame.name is None:
            for name in frame.bindings:
                del self._locals[name]
            self._locals.update(frame.hidden)
            return True
        frame.bindings[frame.name] = value
        self._next_binding(frame, command)
        return False

    def _next_binding(self, let: _Let, command: Command) -> None:
        if command.accept(")"):
            let.name = None
            self._bind(let)
            return
        command.expect("(")
        place, let.name = command.place, command.symbol("a variable")
        if let.name in let.bindings:
            raise ScriptError(place, f"this let binds {shortened(let.name)} twice")

    def _attributes(self, term: Expr, command: Command) -> None:
        while not command.accept(")"):
            if command.keyword() != ":named":
                command.skip_value()
                continue
            place, name = command.place, self.symbols.fresh_name(command)
            if name in self.names:
                raise ScriptError(place, f"{shortened(name)} is already declared")
            if term.op == "open":
                raise ScriptError(place, "a named term cannot depend on a function's parameters")
            parts = postorder([term], self._closed) if self._quantified else []
            if not self._quantified.isdisjoint(parts):
                raise ScriptError(place, "a term with a quantified variable cannot be named")
            self._closed.update(parts)
            self.names[name] = term

    def _qualified(self, command: Command) -> Expr:
        place, term = command.place, self._atom(command)
        if self.symbols.read_sort(command) is not sort_of(term):
            raise ScriptError(place, f"this term's sort is {sort_name(sort_of(term))}")
        command.expect(")")
        return term

    def _qualified_function(self, command: Command, place: int) -> Operator:
        """Take the rest of `(as f Int)`, at the head of an application."""
        if command.peek() == "const" and "const" not in self.symbols.meanings:
            raise UnsupportedError(place, "only integers and Booleans are supported")  # an array
        read = self._indexed if command.accept("(") else self._function
        operator, sort = read(command, place), self.symbols.read_sort(command)
        command.expect(")")
        if operator.result is not None:
            if sort is not operator.result:
                raise ScriptError(place, f"this term's sort is {sort_name(operator.result)}")
            return operator
        if isinstance(sort, str | int):
            raise UnsupportedError(place, "only integers and Booleans are supported")
        return operator.at_sort(sort)

    def _indexed(self, command: Command, place: int) -> Operator:
        if not command.accept("_"):
            raise ScriptError(place + 1, "expected a function, found '('")
        if command.accept("divisible"):
            if not command.peek().strip("0"):
                raise command.expected("a positive numeral")
            operator = divisible(command.numeral())
        elif command.peek() in ("at-most", "at-least"):
            operator = cardinality(command.take(), command.numeral())
        else:
            raise UnsupportedError(place, "this function is not supported")
        command.expect(")")
        return operator

    def _atom(self, command: Command) -> Expr:
        """Take a numeral or a constant."""
        place, token = command.place, command.peek()
        if is_numeral(token):
            self._numerals[token] = self.builder.constant(command.numeral())
            return self._numerals[token]
        name = canonical(token)
        is_declared = name in self._locals or name in self.symbols.meanings
        if FOREIGN_LITERAL.fullmatch(token) and not is_declared:
            raise UnsupportedError(place, "only integers and Booleans are supported")
        if name is None:
            raise command.expected("a term")
        if token[0] == "-" and is_numeral(token[1:]) and not is_declared:
            return self.builder.constant(-command.number(token[1:]))  # as most solvers read it
        command.take()
        meaning = self._meaning(name, place, applied=False)
        if isinstance(meaning, Operator):
            raise ScriptError(place, f"{shortened(name)} is a function, and needs arguments")
        return meaning

    def _meaning(self, name: str, place: int, *, applied: bool) -> Expr | Operator:
        meaning = self._locals.get(name, self.names.get(name))
        found = self.symbols.find(name, applied=applied) if meaning is None else meaning
        if found is None:
            raise ScriptError(place, f"{shortened(name)} is not declared")
        if isinstance(found, Foreign):
            raise UnsupportedError(place, found.reason)
        return found
