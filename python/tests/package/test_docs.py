"""Every code sample of the manual runs, and every link leads somewhere."""

import importlib.util
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from shared_data import ROOT

PAGES = [ROOT / "README.md", ROOT / "python/README.md", *sorted((ROOT / "docs").glob("*.md"))]


def samples_of(page):
    found = re.findall(r"```(python|sh)\n(.*?)```", page.read_text(), re.S)
    if page.name == "tutorial.md":  # its samples build on each other
        return [("python", "".join(code for _, code in found))]
    # The README's shell commands are the tests themselves, the demo and the installs, which have their own.
    return [sample for sample in found if (page.name, sample[0]) != ("README.md", "sh")]


SAMPLES = [
    pytest.param(*sample, id=f"{page.relative_to(ROOT)}-{i}")
    for page in PAGES
    for i, sample in enumerate(samples_of(page))
]


@pytest.mark.parametrize(("language", "code"), SAMPLES)
def test_sample(language, code):
    if "numba" in code and not importlib.util.find_spec("numba"):
        pytest.skip("Numba is too slow to install and run for every test of the project")
    command = [sys.executable, "-W", "error", "-c"] if language == "python" else ["sh", "-ec"]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        [*command, code],
        cwd=ROOT,
        env={**os.environ, "PATH": path, "MAKEFLAGS": ""},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    for printed in re.findall(r"^print\(.*\n# (.*)", code, re.M):
        assert printed in done.stdout.splitlines()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", page.read_text()):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(), re.M)
            assert anchor in [heading.lower().replace(",", "").replace(" ", "-") for heading in headings]
