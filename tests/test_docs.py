"""The examples in the docs run as written, each page's in order and in an empty folder."""

import re
import shlex
from pathlib import Path

import pytest

from planner.cli import main

ROOT = Path(__file__).parents[1]
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A JSON block is saved under the name in the line before it.
EXAMPLE = re.compile(r"(?:`(\S+\.json)`:\n\n)?^```(python|console|json)\n(.*?)^```", re.M | re.S)


@pytest.mark.parametrize(
    "doc", [doc for doc in DOCS if EXAMPLE.search(doc.read_text("utf-8"))], ids=lambda doc: doc.name
)
def test_examples_run_and_print_what_the_docs_say(doc, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for file_name, language, code in EXAMPLE.findall(doc.read_text("utf-8")):
        if language == "python":
            exec(code, names)
            promised = re.findall(r"^print\(.*\)  # (.*)$", code, re.M)
        elif language == "console":
            promised = [line for line in code.splitlines() if not line.startswith("$ ")]
            for command in re.findall(r"^\$ kit-planner (.*)$", code, re.M):
                assert main(shlex.split(command)) == 0
        else:
            Path(file_name or "example.json").write_text(code, "utf-8")
            continue
        printed = capsys.readouterr().out
        assert [line for line in promised if line not in printed] == []


@pytest.mark.parametrize("doc", DOCS, ids=lambda doc: doc.name)
def test_links_and_pictures_lead_somewhere(doc):
    targets = re.findall(r"\]\((?!http)([^)#]+)", doc.read_text("utf-8"))
    assert [target for target in targets if not (doc.parent / target).exists()] == []
