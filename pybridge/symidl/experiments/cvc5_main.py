"""A `cvc5` command for `peers`, since cvc5's wheel has the library but no program.

Usage: python -P cvc5_main.py [--incremental] FILE
"""

import sys

import cvc5


def main(arguments: list[str]) -> None:
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "true" if "--incremental" in arguments else "false")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, arguments[-1])
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, parser.getSymbolManager()), end="")
    for name, statistic in solver.getStatistics().get(True, True).items():
        print(f"{name}, {statistic['value']}", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
