"""The examples in the docstrings and the manual give the output that they show."""

import doctest
import fractions
import importlib
import pathlib
import pkgutil
import re
import shlex
import subprocess
import sys

import networkx
import numpy
import pytest

import thincount

ROOT = pathlib.Path(__file__).parents[3]
PAGES = [
    "crates/tc-python/README.md",
    "docs/guide.md",
    "docs/python.md",
    "docs/long.md",
    "docs/usage.md docs/graphlets.md",
]
MODULES = ["thincount", *(f"thincount.{module.name}" for module in pkgutil.iter_modules(thincount.__path__))]
DOCSTRINGS = [
    test for name in MODULES for test in doctest.DocTestFinder().find(importlib.import_module(name)) if test.examples
]


def check(test):
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test, clear_globs=False)
    assert attempted > 0
    assert failed == 0


@pytest.mark.parametrize("test", DOCSTRINGS, ids=lambda test: test.name)
def test_docstrings(test):
    test.globs = {module.__name__: module for module in (fractions, networkx, numpy, pathlib, thincount)}
    check(test)


def check_console(block):
    """`cat` shows a file, which is then made. `thincount` is run, and may say what it has read where that is not shown.

    A line that needs another program is passed over, and so are estimates, which change with every tuning.
    """
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        line, _, shown = step.partition("\n")
        program, *arguments = shlex.split(line)
        if program == "cat":
            pathlib.Path(*arguments).write_text(shown, encoding="utf-8")
        elif program == "thincount" and "--explain" not in arguments:
            done = subprocess.run([sys.executable, "-m", program, *arguments], capture_output=True, encoding="utf-8")
            said = done.stderr if ": format " in shown else re.sub(r"(?m)^\S+: format .*\n", "", done.stderr)
            assert (said + done.stdout, done.returncode) == (shown, 0), line


@pytest.mark.parametrize("pages", PAGES)
def test_pages(pages):
    """The blocks share their folder and their names, and import what they use."""
    text = "".join((ROOT / page).read_text(encoding="utf-8") for page in pages.split())

    names = {}
    for language, block in re.findall(r"^```(console|pycon)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "console":
            check_console(block)
        else:
            test = doctest.DocTestParser().get_doctest(block, names, pages, pages, 0)
            check(test)
            names = test.globs


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / (file or page.name)
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_every_public_function_is_shown_at_work():
    sources = "".join(example.source for test in DOCSTRINGS for example in test.examples)
    functions = {name for name in thincount.__all__ if name.islower()}
    assert functions <= set(re.findall(r"thincount\.(\w+)\(", sources))
