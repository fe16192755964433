"""Write a report's tables as Markdown, as a LaTeX document with booktabs, and as CSV."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Sequence

from symidl.experiments.tables import Cell, Table

_LATEX_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=15mm]{geometry}
\usepackage{array,booktabs,longtable}
\setlength{\tabcolsep}{3pt}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\begin{document}"""
_LATEX_NAMES = {"\\": "backslash", "~": "asciitilde", "^": "asciicircum"}
_LATEX_NAMES |= {"<": "less", ">": "greater", "|": "bar"}
_LATEX_ALIGN = {"l": "l", "r": "r", "p": r">{\raggedright\arraybackslash}p{0.3\linewidth}"}


def comma_separated(records: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(records)
    return text.getvalue()


def markdown(title: str, tables: Sequence[Table], method: Sequence[str]) -> str:
    lines = [f"# {_markdown_text(title)}", ""]
    for table in tables:
        headings = [Cell(f"{column.group} {column.heading}".strip()) for column in table.columns]
        rule = " | ".join("---:" if column.align == "r" else "---" for column in table.columns)
        lines += [f"## {_markdown_text(table.title)}", "", _markdown_row(headings), f"| {rule} |"]
        lines += [*map(_markdown_row, table.rows), ""]
        if table.notes:
            lines += [*map(_markdown_text, table.notes), ""]
    lines += ["## Method", "", *(f"- {_markdown_text(sentence)}" for sentence in method), ""]
    return "\n".join(lines)


def latex(title: str, tables: Sequence[Table], method: Sequence[str]) -> str:
    lines = [_LATEX_PREAMBLE, rf"\section*{{{_latex_text(title)}}}", r"\footnotesize"]
    for table in tables:
        lines += _latex_table(table)
    lines += [r"\subsection*{Method}", "\n\n".join(map(_latex_text, method)), r"\end{document}", ""]
    return "\n".join(lines)


def _markdown_row(row: Sequence[Cell]) -> str:
    texts = (f"**{_markdown_text(text)}**" if bold else _markdown_text(text) for text, bold in row)
    return f"| {' | '.join(texts)} |"


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(text.split()))


def _latex_table(table: Table) -> list[str]:
    layout = "".join(_LATEX_ALIGN[column.align] for column in table.columns)
    return [
        rf"\subsection*{{{_latex_text(table.title)}}}",
        rf"\begin{{longtable}}{{{layout}}}",
        r"\toprule",
        *_latex_groups(table),
        _latex_row([Cell(column.heading) for column in table.columns]),
        r"\midrule \endhead",
        r"\bottomrule \endfoot",
        *(_latex_row(row) + (r" \addlinespace" if table.wraps else "") for row in table.rows),
        r"\end{longtable}",
        *map(_latex_text, table.notes),
        "",
    ]


def _latex_groups(table: Table) -> list[str]:
    headings, rules, first = [], [], 1
    for group, columns in itertools.groupby(column.group for column in table.columns):
        width = len(list(columns))
        headings.append(rf"\multicolumn{{{width}}}{{c}}{{{_latex_text(group)}}}")
        if group:
            rules.append(rf"\cmidrule(lr){{{first}-{first + width - 1}}}")
        first += width
    return [" & ".join(headings) + r" \\", " ".join(rules)] if rules else []


def _latex_row(row: Sequence[Cell]) -> str:
    texts = (
        rf"\textbf{{{_latex_text(text)}}}" if bold else _latex_text(text) for text, bold in row
    )
    return " & ".join(texts) + r" \\"


def _latex_text(text: str) -> str:
    """Escape what LaTeX would obey. Characters outside ASCII need fonts, so show their codes."""

    def escape(match: re.Match[str]) -> str:
        character = match[0]
        if character in _LATEX_NAMES:
            return rf"\text{_LATEX_NAMES[character]}{{}}"
        return f"{{{character}}}" if character in "[*" else f"\\{character}"

    plain = " ".join(text.split()).encode("unicode_escape").decode().replace("\\\\", "\\")
    return re.sub(r'"(.*?)"', r"``\1''", re.sub(r"[\\~^<>|#$%&_{}\[*]", escape, plain))
