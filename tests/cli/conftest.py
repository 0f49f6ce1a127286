import io
import json
from types import SimpleNamespace

import pytest

from engine.cli.main import main


@pytest.fixture
def run(capsys, monkeypatch):
    def run(*words, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        code = main([str(word) for word in words])
        out, err = capsys.readouterr()
        result = json.loads(out) if "--json" in words and code == 0 else None
        return SimpleNamespace(code=code, out=out, err=err, json=result)

    return run


@pytest.fixture
def file_with(tmp_path):
    def write(content):
        (tmp_path / "problem.csv").write_text(content, encoding="utf-8")
        return tmp_path / "problem.csv"

    return write
