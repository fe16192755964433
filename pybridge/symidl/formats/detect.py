"""Tell the formats of solver input apart, in the same way for every command."""

_COMPRESSED = (".gz", ".xz", ".bz2")


def is_dimacs(name: str, text: str) -> bool:
    """Whether a file is DIMACS CNF, and not SMT-LIB. The start of its `text` is enough.

    A script starts with a command or a comment, and DIMACS with a comment or its header. WCNF,
    which the reader of CNF refuses by name, may also start with h or a weight. The `name` decides
    which reader reports any other start, and `.smt2` is always a script.
    """
    start, name = text.lstrip()[:1].lower(), name.lower()
    if name.endswith(_COMPRESSED):
        name = name.rpartition(".")[0]
    if start in ("(", ";") or name.endswith(".smt2"):
        return False
    return start in ("c", "p", "h") or start.isdigit() or name.endswith((".cnf", ".dimacs"))
