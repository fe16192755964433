"""Runs lines of Python under a limit, and keeps them as a program that shows a finding."""

import re
import time

from timing import signal_after

from .operators import RANKS
from .terms import BOOL, INT, sort_of

KINDS = "wrong", "exception", "stall"
SORTS = {INT: "int", BOOL: "bool", "U": "DeclareSort('U')", "V": "DeclareSort('V')"}


class Finding(BaseException):
    """A fault of one of the KINDS. `claim` is Python text that fails when the fault shows."""

    def __init__(self, kind, what, claim=None, detail=""):
        super().__init__(f"{kind}: {what}")
        self.kind, self.claim, self.detail = kind, claim, detail


class OutOfTime(BaseException):
    """A line has used up its time. That is CPU time, which a busy machine does not shorten."""


def require(holds, what, claim, detail=""):
    if not holds:
        raise Finding("wrong", what, claim, detail)


class Program(dict):
    """It holds the variables that its lines have set."""

    def __init__(self, cpu_seconds, is_expected):
        self.cpu_seconds, self.is_expected = cpu_seconds, is_expected
        self.lines, self.slowest = [], 0

    def run(self, line):
        """Run one more line. An exception is a finding unless it is expected."""

        def stop(*_):
            raise OutOfTime

        self.lines.append(line)
        began = time.process_time()
        try:
            with signal_after(self.cpu_seconds, stop):
                exec(line, self)
        except Exception as error:
            name = type(error).__name__
            if self.is_expected(error):
                self.lines[-1] = f"try: {line}\nexcept {name}: pass"
                raise
            words = re.match("[a-zA-Z ]{0,30}", str(error))[0]
            raise Finding("exception", f"{name}: {words}", detail=error) from None
        finally:
            self.slowest = max(self.slowest, time.process_time() - began)

    def declare(self, name, domain):
        """Make a variable or a function, and assert what the declaration leaves out."""
        if name in RANKS:
            self.run(f"{name} = Function('{name}', {', '.join(map(SORTS.get, RANKS[name]))})")
        elif sort_of(name) == BOOL:
            self.run(f"{name} = Bool('{name}')")
        elif sort_of(name) != INT:
            self.run(f"{name} = Const('{name}', {SORTS[sort_of(name)]})")
        else:
            ends = {">=": domain.low, "<=": domain.high}
            bounds = [f"{name} {op} {end}" for op, end in ends.items() if end is not None]
            declared = f", {domain.low}, {domain.high}" if bounds and not domain.is_asserted else ""
            self.run(f"{name} = Int('{name}'{declared})")
            if bounds and domain.is_asserted:
                self.run(f"s.add({', '.join(bounds)})")
            if domain.values:
                self.run(f"s.add(Or({name} == value for value in {domain.values}))")

    def text(self, finding):
        """The program, which fails as the trial did."""
        *lines, last = self.lines
        is_stall = finding.kind == "stall" and any(line.startswith("s = ") for line in lines)
        comment = " ".join(f"# {finding}. {finding.detail}".split())[:400]
        limit = [f"s.timeout = {self.cpu_seconds}"] * is_stall
        claim = [f"assert {finding.claim}"] * bool(finding.claim)
        return "\n".join([comment, *lines, *limit, last, *claim, ""])
