"""scripts/run.py, which is the first thing that a newcomer starts."""

import os
import sys
from pathlib import Path

import pytest

from scripts import run


@pytest.fixture(autouse=True)
def _a_fresh_clone(monkeypatch, tmp_path):
    monkeypatch.setattr(run, "ROOT", tmp_path)


@pytest.fixture
def calls(monkeypatch):
    made = []
    monkeypatch.setattr(run, "python", lambda *arguments: made.append(arguments) or 0)
    return made


def test_an_old_python_is_told_so_and_leaves_nothing(monkeypatch, calls):
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
        patch.setattr(sys, "version_info", (3, 9, 6))
        run.main("demo")
    assert ("3.11" in stop.value.code, "3.9" in stop.value.code) == (True, True)
    assert (os.listdir(), calls) == ([], [])


def test_an_environment_that_fails_is_made_again_and_then_kept(write, calls):
    python = Path(write(".venv/bin/python", b"#!/bin/sh\nexit 1\n"))
    python.chmod(0o755)
    for is_second in (False, True):
        with pytest.raises(SystemExit, match="0"):
            run.main("demo")
        assert (python.is_symlink(), os.path.exists(".venv/mark")) == (True, is_second)
        write(".venv/mark", b"")


def test_an_environment_of_an_old_python_does_not_count(write, monkeypatch):
    Path(write(".venv/bin/python", f'#!/bin/sh\nexec "{sys.executable}" "$@"'.encode())).chmod(
        0o755
    )
    assert run.environment_works()
    monkeypatch.setattr(run, "OLDEST_PYTHON", (3, 99))
    assert not run.environment_works()
