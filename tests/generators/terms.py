"""Terms, with their Python source for symidl and their meaning in plain logic.

A term is an int, a bool, a variable's name, or a tuple of an operator's name and its operands. An
operand may also be a list of terms, or a literal such as "'auto'".
"""

from collections.abc import Callable
from dataclasses import dataclass

from .logic import Logic, conjunction

INT, BOOL = "Int", "Bool"
SORTS = {"x": INT, "p": BOOL, "u": "U", "v": "V"}  # of a variable, by its first letter
OPERATORS = {}


@dataclass
class Operator:
    """A kind of term. Making one enters it in OPERATORS."""

    name: str
    sort: str
    features: str  # a problem that has all of these may use it
    source: str | Callable  # a template for the operands' sources, or a function of the operands
    operands: Callable  # from a Maker to random operands
    meaning: Callable  # from the operands' meanings to its own
    needs: Callable = lambda *_: True  # when it is defined, given that its operands are
    weight: float = 1
    is_lazy: bool = False  # `meaning` takes a Reader and the operands themselves

    def __post_init__(self):
        OPERATORS[self.name] = self


def sort_of(term):
    if isinstance(term, tuple):
        return OPERATORS[term[0]].sort if term[0] in OPERATORS else None
    if isinstance(term, str):
        return SORTS.get(term[:1]) if term[1:].isdigit() else None
    return {int: INT, bool: BOOL}.get(type(term))


def source(term):
    """Python text that builds the term with symidl."""
    if isinstance(term, list):
        return f"[{', '.join(map(source, term))}]"
    if not isinstance(term, tuple):
        return f"({term})" if isinstance(term, int) and term < 0 else str(term)
    spell = OPERATORS[term[0]].source
    return spell(*term[1:]) if callable(spell) else spell.format(*map(source, term[1:]))


def parts(term):
    """The term and all that is inside it, the names of operators included."""
    yield term
    for operand in term if isinstance(term, tuple | list) else ():
        yield from parts(operand)


def replaced(term, images):
    """The term with other terms in the place of some variables."""
    if isinstance(term, tuple | list):
        return type(term)(replaced(operand, images) for operand in term)
    return images.get(term, term)


class Reader:
    """Gives terms their meaning, and gathers in `needs` what makes them defined.

    The nearest formula round an undefined term is false.
    """

    def __init__(self, bound=()):
        self.bound, self.needs = dict(bound), []

    def __call__(self, term):
        if isinstance(term, list):
            return [self(each) for each in term]
        if isinstance(term, str) and not term.startswith("'"):
            return Logic(term, term) if sort_of(term) else self.bound[term]
        if not isinstance(term, tuple):
            return term
        operator, operands = OPERATORS[term[0]], list(term[1:])
        reader = self.inner() if operator.sort == BOOL else self
        operands = [reader, *operands] if operator.is_lazy else reader(operands)
        value = operator.meaning(*operands)
        reader.needs.append(operator.needs(*operands))
        return conjunction(*reader.needs, value) if operator.sort == BOOL else value

    def inner(self, bound=()):
        return Reader(self.bound | dict(bound))

    def apart(self, term):
        """The meaning of a term and the condition that it is defined, which is not gathered."""
        reader = self.inner()
        return reader(term), conjunction(*reader.needs)


def meaning(formula):
    return Reader()(formula)
