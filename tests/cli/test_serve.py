import socket

import pytest
from streamlit.web import cli

from engine.cli import serve


@pytest.fixture
def launched(monkeypatch):
    flags = []
    monkeypatch.setattr(cli, "main", lambda words, **_: flags.extend(words))
    monkeypatch.setattr(serve, "_announce", lambda *_: None)
    return flags


def test_alone_it_serves_privately_and_quietly(run, launched):
    assert run().code == 0
    assert {
        "--server.address=127.0.0.1",
        "--browser.gatherUsageStats=false",
        "--server.showEmailPrompt=false",
    } <= set(launched)


def test_a_host_is_passed_on(run, launched):
    run("serve", "--host", "localhost", "--no-browser")
    assert "--server.address=localhost" in launched


def test_a_port_in_use_is_refused(run, launched):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--port", taken.getsockname()[1])
    assert (result.code, launched) == (2, [])
    assert "in use" in result.err
