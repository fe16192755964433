"""The SMT-LIB logic that a script needs, for one that names none.

Yices has no default logic, and every peer chooses its methods by the logic. So this is the
narrowest logic of integers that holds the script, or `ALL` if the script has another theory.
"""

import re
from collections.abc import Sequence

from symidl.smtlib.command import Command, is_numeral

_OTHER_THEORY = re.compile(
    r"Real|Array|BitVec|String|Seq|RegLan|FloatingPoint|Float(16|32|64|128)"
    r"|declare-(co)?datatypes?|define-funs?-rec|\d+\.\d+|#[bx]\w+"
)
_TERM = "()"  # stands for a term that is neither a name nor a constant


def needed(commands: Sequence[Command]) -> str:
    """The logic of these commands, which must be balanced lists."""
    tokens = {token for command in commands for token in command.tokens}
    if any(map(_OTHER_THEORY.fullmatch, tokens)):
        return "ALL"
    has_functions = "declare-sort" in tokens or any(
        command.tokens[1] == "declare-fun" and command.tokens[4:5] != [")"] for command in commands
    )
    prefix = "QF_" if tokens.isdisjoint(("forall", "exists")) else ""
    return f"{prefix}{'UF' * has_functions}{'LIA' if _is_linear(commands) else 'NIA'}"


def _is_linear(commands: Sequence[Command]) -> bool:
    """As the standard has it: a constant is a numeral or its negation, or here a name for one."""
    defined: dict[str, str] = {}
    for command in commands:
        stack: list[list[str]] = [[]]  # the items so far of each list that is open
        bound: dict[str, str] = {}
        for token in command.tokens:
            if token == "(":
                stack.append([])
            elif token != ")":
                stack[-1].append(token)
            else:
                head, *rest = stack.pop() or [_TERM]
                values = [bound.get(item) or defined.get(item, item) for item in rest]
                if not _is_linear_term(head, values):
                    return False
                if head in ("define-fun", "define-const") and rest:
                    defined[rest[0]] = values[-1]
                elif len(stack) > 2 and stack[-2] == ["let"] and rest:
                    bound[head] = values[0]
                stack[-1].append(values[0] if head == "-" and len(values) == 1 else _TERM)
    return True


def _is_linear_term(operator: str, arguments: list[str]) -> bool:
    if operator == "*":
        return sum(not is_numeral(argument) for argument in arguments) <= 1
    if operator in ("div", "mod", "rem"):
        return all(is_numeral(divisor) and divisor.strip("0") for divisor in arguments[1:])
    return operator not in ("**", "^")
