"""What one measured run of a solver gives."""

from dataclasses import dataclass, field

DECIDED = ("sat", "unsat")
FAILED = ("error", "died")


@dataclass(frozen=True)
class Result:
    """One run.

    `status` is the last answer (sat, unsat or unknown) of a run that ended properly. Otherwise it
    is timeout, memory, error (the solver reported one) or died (a signal ended it), and `detail`
    may say more. `answers` has one entry for each check of a script.
    """

    status: str
    answers: list[str] = field(default_factory=list)
    cpu_ms: float = 0.0
    wall_ms: float = 0.0
    peak_mb: float = 0.0
    counters: dict[str, float] = field(default_factory=dict)
    detail: str = ""

    @property
    def decided(self) -> bool:
        return self.status in DECIDED

    @property
    def search(self) -> tuple[float, float]:
        """The paper's th and bool, or the nearest counters that another kind of solver has."""
        names = ("th", "bool") if "th" in self.counters else ("theory_conflicts", "decisions")
        return self.counters[names[0]], self.counters[names[1]]

    @property
    def failed(self) -> bool:
        return self.status in FAILED
