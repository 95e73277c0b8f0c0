"""VOLKIT names the built command, whose numbers the module must give."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def in_the_workspace(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.fixture
def command():
    def run(*arguments):
        words = [os.environ["VOLKIT"], *map(str, arguments), "--format", "json"]
        return json.loads(subprocess.run(words, check=True, capture_output=True).stdout)

    return run
