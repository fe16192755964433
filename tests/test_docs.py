"""Run the snippets of the README and the manual, and check their links.

A page's `python` blocks run in order as one program, in an empty folder that has the examples.
In its `prolog` blocks each `?- Query.` runs with the library loaded, and must succeed unless the
answer shown is `false.`. A `prolog` block with no query is a program, loaded before the queries,
unless it starts with the comment `% sketch`.
"""

import re
import sys

import pytest

from conftest import ROOT, run_process

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
QUERY = re.compile(r"^\?- (.*?\.)[ \t]*(?:%[^\n]*)?$(.*?)(?=^\?- |\Z)", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]+))?\)")


def blocks(page, language):
    """The page's blocks in this language, each with the number of lines before it."""
    text = page.read_text(encoding="utf-8")
    return [
        (text.count("\n", 0, fence.start(2)), fence[2])
        for fence in FENCE.finditer(text)
        if fence[1] == language
    ]


def in_place(snippets):
    """One program in which each snippet has the line numbers that it has on its page."""
    program = ""
    for lines_before, snippet in snippets:
        program += "\n" * (lines_before - program.count("\n")) + snippet
    return program


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def folder(tmp_path):
    for name in ("examples", "prolog"):
        (tmp_path / name).symlink_to(ROOT / name)
    return tmp_path


@each([page for page in PAGES if blocks(page, "python")])
def test_python_snippets_run(page, folder):
    program = folder / f"snippets_of_{page.stem}.py"
    program.write_text(in_place(blocks(page, "python")), encoding="utf-8")
    done = run_process([sys.executable, program], cwd=folder)
    assert done.returncode == 0, done.stderr


@each([page for page in PAGES if blocks(page, "prolog")])
def test_prolog_snippets_run(page, folder, swipl):
    snippets = blocks(page, "prolog")
    program = folder / f"{page.stem}.pl"
    clauses = [(n, s) for n, s in snippets if not (QUERY.search(s) or s.startswith("% sketch"))]
    program.write_text(in_place(clauses), encoding="utf-8")
    queries = "".join(
        f"{'false' if answer.split()[:1] == ['false.'] else 'true'}.\n{query}\n"
        for _, snippet in snippets
        for query, answer in QUERY.findall(snippet)
    )
    files = [ROOT / "prolog/symidl.pl", ROOT / "tests/prolog/snippets.pl", program]
    done = swipl("-p", "library=prolog", "-g", "run_queries", *files, input=queries, cwd=folder)
    assert done.returncode == 0, done.stdout + done.stderr


@each(PAGES)
def test_links_lead_somewhere(page):
    for path, anchor in LINK.findall(re.sub(r"`[^`\n]*`", "", prose(page))):
        target = page.parent / path if path else page
        assert target.exists(), f"{path} is missing"
        assert not anchor or anchor in anchors(target), f"{path} has no heading #{anchor}"
