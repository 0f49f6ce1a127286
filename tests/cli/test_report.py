import pytest

from engine.studies.store import Store
from tests.studies.examples import HOSTILE, full_study, portfolio_csv


def test_by_link_title_or_file(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = full_study(Store())
    link = f"http://localhost:8501/report?study={study.id}"
    found = run("report", link, "-o", "a.xlsx", "-o", "a.json", "--json").json
    assert (found["decision"]["decision"], found["files"]) == (
        {"Park": 1, "Hall": 1},
        ["a.xlsx", "a.json"],
    )
    assert run("report", "a.json", "--json").json["sections"] == found["sections"]
    assert len(Store().recent(9)) == 1  # the file was read, and not imported
    assert "Park (the decision)" in run("report", "Park study").out
    assert 'Wrote "report-2.html"' in run("report", study.id).out
    assert "council wants" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["Park stud"], 'Did you mean "Park study"'),
        (["Park study"], "Several studies"),
        (["0" * 24], "no study"),
        (["gone.json"], "gone.json"),
        (["x", "-o", "a.pdf"], "--output"),
    ],
)
def test_bad_input(run, words, message):
    for _ in "12":
        Store().create("Park study", "", "", b"{}")
    result = run("report", *words)
    assert (result.code, result.out, message in result.err) == (2, "", True)


@pytest.mark.parametrize("command", ["check", "front", "choose", "consensus", "report"])
def test_names_reach_the_terminal_as_typed(run, file_with, command, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "400")
    name = f"{HOSTILE} [bold]"
    if command == "report":
        assert name in run(command, full_study(Store(), name).id, "-o", tmp_path / "r.html").out
    else:
        assert name in run(command, file_with(portfolio_csv(name))).out
