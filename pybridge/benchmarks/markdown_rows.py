"""Print a benchmark's rows as a Markdown table, each as soon as it is measured."""

from collections.abc import Iterator

from symidl.experiments.machine import hardware

Rows = Iterator[list[object]]  # the headings come first


def print_table(rows: Rows) -> None:
    for number, row in enumerate(rows):
        cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(cells), "|", flush=True)
        if number == 0:
            print("| --- " * len(row) + "|")
    print(f"\n{hardware()}")
